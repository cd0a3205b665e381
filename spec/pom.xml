<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flashoracle</groupId>
    <artifactId>flashoracle-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>flashoracle-spec</artifactId>
  <description>The contract between a file system, its flash and the checker.</description>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>${project.basedir}</directory>
        <targetPath>org/flashoracle/spec</targetPath>
        <includes>
          <include>rules.md</include>
          <include>conformance/*</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
