<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.bimm</groupId>
    <artifactId>bimm-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>bimm-sampler</artifactId>
  <description>Gibbs kernels, imputation, refit and pooling: the BIMM estimators</description>
  <properties>
    <module.name>org.bimm.sampler</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.bimm</groupId>
      <artifactId>bimm-core</artifactId>
    </dependency>
  </dependencies>
</project>
