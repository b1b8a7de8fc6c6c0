"""Stores an answer in the database as a label on its members, and removes it again.

Each written label has a `DcksResult` node, the "result node", which records the members and the
search. `writing` is the entry point. `ownership` checks and locks the label, `record` and `stored`
write and read the result node, and `numbering` keeps a group's number from run to run.
`earlier` reads all that earlier writes left: the `marks` on members, and the `group_nodes`, which
`group_plan` changes. `property_names` keeps a write from overwriting what people put on a node.
"""
