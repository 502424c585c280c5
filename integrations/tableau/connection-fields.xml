<?xml version="1.0" encoding="utf-8"?>
<connection-fields>
  <field name="server" label="Server" category="endpoint" value-type="string"/>
  <field name="port" label="Port" category="endpoint" value-type="string" default-value="6667"/>
  <field name="v-model" label="Data model" category="endpoint" value-type="selection" default-value="table">
    <selection-group>
      <option value="table" label="Table"/>
      <option value="tree" label="Tree"/>
    </selection-group>
  </field>
  <field name="authentication" label="Authentication" category="authentication" value-type="string" editable="false" default-value="auth-user-pass"/>
  <field name="username" label="User" category="authentication" value-type="string"/>
  <field name="password" label="Password" category="authentication" value-type="string" secure="true"/>
  <field name="sslmode" label="Require TLS" category="general" value-type="boolean" default-value="">
    <boolean-options>
      <false-value value=""/>
      <true-value value="require"/>
    </boolean-options>
  </field>
  <field name="v-timezone" label="Time zone" category="general" value-type="string" optional="true" placeholder="Asia/Shanghai"/>
</connection-fields>
