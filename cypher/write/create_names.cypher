// Every name that dcks gives to its own nodes and locks. The editor role cannot create a name, so
// a publisher or an admin runs this once. Add each write label and write property to the lists.
UNWIND ['DcksResult', 'DcksRequest'] AS label
CALL db.createLabel(label)
WITH count(*) AS labels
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
  'dcksMinWeight', 'dcksMinSurprise',
  // What a request has besides.
  'minSurprise', 'minWeight',
  'job', 'createdAt', 'status', 'worker', 'attempts', 'startedAt', 'finishedAt', 'lease',
  'leaseEndsAt', 'error', 'result', 'verdict', 'joined', 'left', 'newGroups', 'changedGroups',
  'goneGroups'
] AS property
CALL db.createProperty(property)
RETURN labels, count(*) AS properties
