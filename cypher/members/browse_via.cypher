// The members, and the middle nodes that two or more of them share.
{{members}}
OPTIONAL MATCH (a)-[r{{via}}]-(b) WHERE NOT b{{labels}}{{excluded}}
  AND EXISTS { MATCH (b)-[{{via}}]-(c) WHERE c <> a AND c IN members }
  AND COUNT { MATCH (b)-[{{via}}]-(c{{labels}}) RETURN DISTINCT c LIMIT {{most}} + 1 } <= {{most}}
RETURN a, r, b
