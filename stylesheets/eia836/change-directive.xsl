<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="eia836.xsl"/>

  <xsl:template match="/*" mode="view">
    <xsl:apply-templates select="change_directive" mode="object"/>
  </xsl:template>
</xsl:stylesheet>
