<project>
  <taskdef resource="net/sf/antcontrib/antlib.xml"/>
  <propertyregex property="major" input="3.14.1" regexp="^(\d+)\." select="\1"/>
  <for list="a,b" param="item"><sequential><echo>@{item}${major}</echo></sequential></for>
</project>
