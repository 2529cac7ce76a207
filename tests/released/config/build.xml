<project default="main" xmlns:x="urn:example">
  <property name="word" value="hello"/>
  <filelist id="list" dir="." files="a.txt"/>
  <target name="main">
    <x:greet Property="greeting" files="${ant.refid:list}">${word}<one/><two/></x:greet>
    <echo>${greeting}</echo>
  </target>
</project>
