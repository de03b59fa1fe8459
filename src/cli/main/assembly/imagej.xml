<?xml version="1.0" encoding="UTF-8"?>
<!-- To be unpacked into the folder of plain ImageJ. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>imagej</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <componentDescriptors>
    <componentDescriptor>plugin.xml</componentDescriptor>
  </componentDescriptors>
</assembly>
