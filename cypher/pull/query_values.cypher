// The start of every statement around a user's query. The null parameter hides the type of the
// time, so that the tests for other types compile.
CALL () {
{{query}}
}
WITH source, target, {{weight}} AS weight, coalesce({{time}}, $dcksNull) AS time WHERE {{kept}}
{{lookup}}
