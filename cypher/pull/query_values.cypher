// The start of every statement around a user's query.
CALL () {
{{query}}
}
WITH source, target, {{weight}} AS weight
{{lookup}}
