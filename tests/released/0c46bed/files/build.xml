<project>
  <property name="stage" value="dev"/>
  <echo>${stage}</echo>
</project>
