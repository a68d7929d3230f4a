<?xml version="1.0" encoding="UTF-8"?>
<tomcat-users>
  <user username="test" password="${manager.password}" roles="manager-script"/>
</tomcat-users>
