MERGE (result:DcksResult {label: $label})
SET result += $properties, result.ownElementId = elementId(result), result.writtenAt = datetime()
