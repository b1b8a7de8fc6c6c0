// A user's query, with a and b as its ends if those are nodes.
// The null parameter has no static type, which lets the rest compile whatever the query returns.
{{values}}
WITH source, target, weight, time,
  CASE WHEN source IS :: NODE THEN source ELSE $dcksNull END AS a,
  CASE WHEN target IS :: NODE THEN target ELSE $dcksNull END AS b
