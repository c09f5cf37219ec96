<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.fevq</groupId>
    <artifactId>fevq-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>fevq-bench-search</artifactId>
  <description>The search benchmark, apart from the others because it needs Lucene 10 and Java 21</description>

  <properties>
    <maven.compiler.release>21</maven.compiler.release>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <maven.install.skip>true</maven.install.skip>
    <japicmp.skip>true</japicmp.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.fevq</groupId>
      <artifactId>fevq-lucene</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.fevq</groupId>
      <artifactId>fevq-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.fevq</groupId>
      <artifactId>fevq-chart</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-core</artifactId>
      <version>${lucene.version}</version>
    </dependency>
  </dependencies>
</project>
