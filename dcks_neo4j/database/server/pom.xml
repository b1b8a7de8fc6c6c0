<?xml version="1.0" encoding="UTF-8"?>
<!-- Builds nothing: it only tells Maven which jars make a Neo4j server. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dcks</groupId>
  <artifactId>throwaway-server</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <properties>
    <includeScope>runtime</includeScope>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${neo4j.version}</version>
    </dependency>
  </dependencies>
</project>
