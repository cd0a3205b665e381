<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flashoracle</groupId>
    <artifactId>flashoracle-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>flashoracle-model</artifactId>
  <description>The abstract file system, the crash contracts and the oracle.</description>

  <dependencies>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-spec</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
