<?xml version="1.0" encoding="UTF-8"?>
<!-- What the stylesheets of EIA-836's business objects share: a record as a form, and records as a table. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'eia836'"/>

  <!-- The fields of one name, among the records of one kind or the members of one list. -->
  <xsl:key name="column" match="/*/*/* | /*/*/*/*/*" use="concat(generate-id(../..), ' ', name(..), ' ', name())"/>

  <!-- A record's header as a title block, then its plain fields, then a table for each of its lists. -->
  <xsl:template match="*" mode="object">
    <xsl:variable name="own" select="*[not(self::distribution or self::stated_by or self::master_site)]"/>
    <xsl:variable name="plain" select="$own[not(*)][normalize-space()]"/>
    <section>
      <h2>
        <xsl:apply-templates select="." mode="label"/>
        <xsl:text> </xsl:text>
        <xsl:apply-templates select="(header/*/document_number | $plain)[1]" mode="number"/>
      </h2>
      <xsl:variable name="boxes">
        <xsl:apply-templates select="header/*/*" mode="box"/>
        <xsl:call-template name="source-box"/>
      </xsl:variable>
      <xsl:if test="string($boxes)"><dl class="title-block"><xsl:copy-of select="$boxes"/></dl></xsl:if>
      <xsl:if test="$plain"><dl class="facts"><xsl:apply-templates select="$plain" mode="fact"/></dl></xsl:if>
      <xsl:for-each select="$own[*][not(self::header)]">
        <xsl:variable name="title"><xsl:apply-templates select="." mode="label"/></xsl:variable>
        <h3><xsl:value-of select="$title"/></h3>
        <xsl:call-template name="fields">
          <xsl:with-param name="rows" select="*"/>
          <xsl:with-param name="title" select="$title"/>
        </xsl:call-template>
      </xsl:for-each>
    </section>
  </xsl:template>

  <!-- Records of one kind, under a heading. Nothing, if there are none. -->
  <xsl:template name="listing">
    <xsl:param name="rows"/>
    <xsl:param name="title"/>
    <xsl:if test="$rows">
      <h2><xsl:value-of select="$title"/></h2>
      <xsl:call-template name="fields">
        <xsl:with-param name="rows" select="$rows"/>
        <xsl:with-param name="title" select="$title"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- A table with a column for each field that any of the $rows has. -->
  <xsl:template name="fields">
    <xsl:param name="rows"/>
    <xsl:param name="title"/>
    <xsl:variable name="columns" select="$rows/*[not(self::distribution or self::stated_by or self::master_site)]
        [generate-id() = generate-id(key('column', concat(generate-id(../..), ' ', name(..), ' ', name()))[1])]"/>
    <xsl:variable name="signed" select="boolean($rows/stated_by) or (not($one-marking) and $rows/distribution)"/>
    <div class="scroll" tabindex="0" role="group" aria-label="{$title}">
      <table>
        <thead>
          <tr>
            <xsl:for-each select="$columns"><th scope="col"><xsl:apply-templates select="." mode="label"/></th></xsl:for-each>
            <xsl:if test="$signed"><th scope="col">Stated by</th></xsl:if>
          </tr>
        </thead>
        <tbody>
          <xsl:for-each select="$rows">
            <xsl:variable name="row" select="."/>
            <tr>
              <xsl:for-each select="$columns"><td><xsl:apply-templates select="$row/*[name() = name(current())]"/></td></xsl:for-each>
              <xsl:if test="$signed"><td><xsl:call-template name="source"/></td></xsl:if>
            </tr>
          </xsl:for-each>
        </tbody>
      </table>
    </div>
  </xsl:template>

  <xsl:template match="document_number | authority_number"><xsl:call-template name="document"/></xsl:template>

  <xsl:template match="part_number | new_part_number | old_part_number | assembly_part_number | kit_part_number">
    <xsl:variable name="cage" select="concat(substring-before(name(), 'part_number'), 'cage_code')"/>
    <xsl:call-template name="part-number"><xsl:with-param name="cage" select="../*[name() = $cage]"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="serial_number | new_serial_number | old_serial_number"><xsl:call-template name="serial"/></xsl:template>

  <xsl:template match="cage_code" mode="label">CAGE</xsl:template>
</xsl:stylesheet>
