<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.pdolsr</groupId>
    <artifactId>pdolsr-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>pdolsr-benchmarks</artifactId>
  <description>The scenarios that tests/bench runs, and the link between the core and ns-3</description>

  <dependencies>
    <dependency>
      <groupId>org.pdolsr</groupId>
      <artifactId>pdolsr-daemon</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For the simulation in virtual time. -->
    <dependency>
      <groupId>org.pdolsr</groupId>
      <artifactId>pdolsr-daemon</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

</project>
