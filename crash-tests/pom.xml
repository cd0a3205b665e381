<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flashoracle</groupId>
    <artifactId>flashoracle-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>flashoracle-crash-tests</artifactId>
  <description>The checker, as a library.</description>

  <dependencies>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-spec</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-impl</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-text</artifactId>
      <version>1.14.0</version>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
      <version>2.2.2</version>
    </dependency>
    <!-- For the package org.flashoracle.junit. Those who use it have JUnit, and the runnable jar does without. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.flashoracle</groupId>
      <artifactId>flashoracle-test-seed</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
