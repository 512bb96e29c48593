<?xml version="1.0" encoding="UTF-8"?>
<!-- The least that renders a structure: each assembly's lines once, with their parts' names. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output method="html"/>
  <xsl:key name="parts" match="product" use="product_identifier"/>
  <xsl:key name="lines" match="product_relationship" use="relating_product"/>

  <xsl:template match="/*">
    <html><body>
      <xsl:for-each select="product_relationship[line = 1]">
        <h2><xsl:value-of select="relating_product"/></h2>
        <table><xsl:apply-templates select="key('lines', relating_product)"/></table>
      </xsl:for-each>
    </body></html>
  </xsl:template>

  <xsl:template match="product_relationship">
    <tr>
      <td><xsl:value-of select="find_number"/></td>
      <td><xsl:value-of select="related_product"/></td>
      <td><xsl:value-of select="related_cage_code"/></td>
      <td><xsl:value-of select="key('parts', related_product)/product_name"/></td>
      <td><xsl:value-of select="quantity"/></td>
    </tr>
  </xsl:template>
</xsl:stylesheet>
