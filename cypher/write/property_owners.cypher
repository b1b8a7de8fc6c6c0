MATCH (result:DcksResult {writeProperty: $property})
WHERE result.label <> $label
RETURN result.label AS label
