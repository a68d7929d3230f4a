<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="5.0" metadata-complete="true">
  <context-param><param-name>oauth.clients.registration</param-name><param-value>true</param-value></context-param>
  <!-- Its key is the quickest to make. -->
  <context-param><param-name>oauth.jwt.algorithm</param-name><param-value>HS256</param-value></context-param>

  <servlet>
    <servlet-name>oauth</servlet-name>
    <servlet-class>dev.bearerbound.servlet.OAuthServlet</servlet-class>
    <load-on-startup>1</load-on-startup>
  </servlet>
  <servlet-mapping>
    <servlet-name>oauth</servlet-name>
    <url-pattern>/.well-known/*</url-pattern>
    <url-pattern>/register</url-pattern>
    <url-pattern>/authorize</url-pattern>
    <url-pattern>/token</url-pattern>
  </servlet-mapping>

  <servlet>
    <servlet-name>setup</servlet-name>
    <servlet-class>dev.bearerbound.example.containers.probe.PaddingForm</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>setup</servlet-name>
    <url-pattern>/provision/*</url-pattern>
  </servlet-mapping>

  <filter>
    <filter-name>everything</filter-name>
    <filter-class>dev.bearerbound.servlet.BearerAuthFilter</filter-class>
  </filter>
  <filter-mapping>
    <filter-name>everything</filter-name>
    <url-pattern>/*</url-pattern>
  </filter-mapping>

  <servlet>
    <servlet-name>who</servlet-name>
    <servlet-class>dev.bearerbound.example.containers.probe.WhoServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>who</servlet-name>
    <url-pattern>/</url-pattern>
    <url-pattern>/provision/who</url-pattern>
    <url-pattern>/.well-known/who</url-pattern>
  </servlet-mapping>

</web-app>
