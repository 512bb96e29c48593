<?xml version="1.0" encoding="UTF-8"?>
<!-- The geometric models of parts. On a portal, each leads to its drawing and its constraints. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="str">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'linked-geometry'"/>

  <xsl:template match="/*" mode="view">
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="model"/>
      <xsl:with-param name="title">Geometric models</xsl:with-param>
      <xsl:with-param name="columns"><th>Part</th><th>Name</th><th>NSN</th><th>Model</th><th>Unit</th><th>Published</th></xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="model" mode="cells">
    <td>
      <xsl:for-each select="part_number">
        <xsl:call-template name="part"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template>
      </xsl:for-each>
    </td>
    <td><xsl:value-of select="part_name"/></td>
    <td><xsl:apply-templates select="nsn"/></td>
    <td><xsl:apply-templates select="path"/></td>
    <td><xsl:value-of select="length_unit"/></td>
    <td><xsl:value-of select="published"/></td>
  </xsl:template>

  <xsl:template match="path">
    <xsl:choose>
      <xsl:when test="../stated_by/*">
        <xsl:call-template name="link">
          <xsl:with-param name="to" select="concat('/geometry?site=', str:encode-uri(../stated_by/*[1], true()), '&amp;model=')"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:call-template name="number"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
