<?xml version="1.0" encoding="UTF-8"?>
<!-- The plugin, with the libraries that Fiji has and plain ImageJ lacks. -->
<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0">
  <files>
    <file>
      <source>${limpid.dist}/Limpid_.jar</source>
      <outputDirectory>plugins</outputDirectory>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <outputDirectory>plugins/jars</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>org.scijava:*</include>
        <include>net.imglib2:imglib2</include>
        <include>com.google.code.gson:gson</include>
        <include>org.apache.commons:commons-math3</include>
      </includes>
    </dependencySet>
  </dependencySets>
</component>
