<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="5.0" metadata-complete="true">
  <servlet>
    <servlet-name>leak</servlet-name>
    <servlet-class>dev.bearerbound.example.containers.probe.LeakServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>leak</servlet-name>
    <url-pattern>/leak</url-pattern>
  </servlet-mapping>
</web-app>
