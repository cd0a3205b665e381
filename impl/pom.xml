<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flashoracle</groupId>
    <artifactId>flashoracle-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>flashoracle-impl</artifactId>
  <description>The reference: a simulated chip and the file systems that run on it.</description>

  <dependencies>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-spec</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-test-seed</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
