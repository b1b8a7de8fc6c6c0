// Whether every node with the labels has a second one, besides those in $written.
RETURN NOT EXISTS {
  MATCH (n{{labels}}) WHERE size([label IN labels(n) WHERE NOT label IN $written]) < 2
} AS general
