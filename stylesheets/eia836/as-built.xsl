<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="eia836.xsl"/>

  <xsl:template match="/*" mode="view">
    <xsl:apply-templates select="report" mode="object"/>
    <xsl:call-template name="listing">
      <xsl:with-param name="rows" select="unit"/>
      <xsl:with-param name="title">Units</xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="listing">
      <xsl:with-param name="rows" select="installation"/>
      <xsl:with-param name="title">Installations</xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="listing">
      <xsl:with-param name="rows" select="change"/>
      <xsl:with-param name="title">Changes</xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="listing">
      <xsl:with-param name="rows" select="variance"/>
      <xsl:with-param name="title">Variances</xsl:with-param>
    </xsl:call-template>
  </xsl:template>
</xsl:stylesheet>
