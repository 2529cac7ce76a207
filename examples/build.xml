<project name="app" default="dist">
  <property file="app.properties"/>
  <property name="port" value="80"/>
  <target name="revision">
    <exec executable="git" outputproperty="revision"><arg line="rev-parse --short HEAD"/></exec>
  </target>
  <target name="dist" depends="revision">
    <property name="jar" value="app-${stage}-${revision}.jar"/>
    <jar destfile="${jar}" basedir="classes"/>
    <echo>Deploy to ${url}</echo>
  </target>
</project>
