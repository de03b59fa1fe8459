<?xml version="1.0" encoding="UTF-8"?>
<!-- To be unpacked into a Fiji, whose updater uploads it. A library of Fiji's own would shadow Fiji's for every subscriber. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>update-site</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>${limpid.dist}/Limpid_.jar</source>
      <outputDirectory>plugins</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${limpid.root}/macros</directory>
      <outputDirectory>macros/Limpid</outputDirectory>
      <includes>
        <include>*.ijm</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
