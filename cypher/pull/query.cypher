// The start of every statement around a user's query. a and b are its ends if those are nodes.
// The null parameter has no static type, which lets the rest compile whatever the query returns.
CALL () {
{{query}}
}
WITH source, target, {{weight}} AS weight
{{lookup}}
WITH source, target, weight,
  CASE WHEN source IS :: NODE THEN source ELSE $dcksNull END AS a,
  CASE WHEN target IS :: NODE THEN target ELSE $dcksNull END AS b
