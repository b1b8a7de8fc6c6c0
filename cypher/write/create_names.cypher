// Every name that dcks gives to its own nodes and locks. The editor role cannot create a name, so
// a publisher or an admin runs this once. Add your write labels, group labels and write properties.
UNWIND ['DcksResult', 'DcksRequest', 'DcksGroup'] AS label
CALL db.createLabel(label)
WITH count(*) AS labels
UNWIND ['IN_GROUP', 'WAS_IN_GROUP'] AS type
CALL db.createRelationshipType(type)
WITH DISTINCT labels
UNWIND [
  '_dcksLock',
  // A result, in format 1.
  'label', 'formatVersion', 'writeProperty', 'writtenAt', 'members', 'ranks', 'ownElementId',
  'highestGroupNumber', 'nodeLabels', 'relationshipTypes', 'relationshipWeightProperty',
  'aggregation', 'defaultWeight', 'keyProperty', 'query', 'k', 'top', 'method', 'include',
  'timeLimit', 'randomSeed', 'graphNodes', 'graphEdges', 'edgeCount', 'weight', 'density',
  'upperBound', 'optimal', 'edgeCountByRank', 'weightByRank', 'densityByRank', 'upperBoundByRank',
  'optimalByRank',
  // What format 2 adds.
  'via', 'maxShared', 'exclude', 'maxDegree', 'minK', 'maxK', 'discountHubs', 'around', 'stable',
  'groupNumberByRank', 'objective', 'objectiveValue', 'expectedEdges', 'insideShare', 'kByRank',
  'objectiveValueByRank', 'expectedEdgesByRank', 'insideShareByRank',
  // What format 3 adds.
  'dcksMinWeight', 'dcksMinSurprise', 'dcksOverlap', 'dcksGroupLabel',
  // What format 4 adds.
  'dcksTime', 'dcksTimeFormat', 'dcksSince', 'dcksUntil', 'dcksSinceAsGiven', 'dcksUntilAsGiven',
  'dcksBursts', 'dcksWindow', 'dcksStart', 'dcksEnd', 'dcksStartByRank', 'dcksEndByRank',
  // What a group node and its links have besides.
  'dcksLabel', 'number', 'rank', 'size', 'surprise', 'rankScore', 'gone', 'firstSeen', 'lastSeen',
  'dcksLeftAt', 'dcksBurst',
  // What a request has besides.
  'minSurprise', 'minWeight', 'overlap', 'writeGroups', 'since', 'until', 'bursts', 'window',
  'job', 'createdAt', 'status', 'worker', 'attempts', 'startedAt', 'finishedAt', 'lease',
  'leaseEndsAt', 'error', 'result', 'verdict', 'joined', 'left', 'newGroups', 'changedGroups',
  'goneGroups',
  // What stands in for a name that you use yourself, on a result or a request.
  'dcksUserProperties', 'dcksVia', 'dcksMaxShared', 'dcksExclude', 'dcksMaxDegree', 'dcksMinK',
  'dcksMaxK', 'dcksDiscountHubs', 'dcksAround', 'dcksStable', 'dcksGroupNumberByRank',
  'dcksObjective', 'dcksObjectiveValue', 'dcksExpectedEdges', 'dcksInsideShare', 'dcksKByRank',
  'dcksObjectiveValueByRank', 'dcksExpectedEdgesByRank', 'dcksInsideShareByRank', 'dcksNewGroups',
  'dcksChangedGroups', 'dcksGoneGroups'
] AS property
CALL db.createProperty(property)
RETURN labels, count(*) AS properties
