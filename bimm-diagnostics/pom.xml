<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.bimm</groupId>
    <artifactId>bimm-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>bimm-diagnostics</artifactId>
  <description>Convergence diagnostics, model checks, charts and reports</description>
  <properties>
    <module.name>org.bimm.diagnostics</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.bimm</groupId>
      <artifactId>bimm-sampler</artifactId>
    </dependency>
    <dependency>
      <groupId>org.knowm.xchart</groupId>
      <artifactId>xchart</artifactId>
    </dependency>
    <dependency>
      <groupId>de.rototor.pdfbox</groupId>
      <artifactId>graphics2d</artifactId>
    </dependency>
  </dependencies>
</project>
