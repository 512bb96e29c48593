<?xml version="1.0" encoding="UTF-8"?>
<!-- A parts library: each part with its characteristics, then the dictionary. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'parts-library'"/>

  <xsl:template match="/*" mode="view">
    <xsl:choose>
      <xsl:when test="library_part[11]">
        <xsl:call-template name="section">
          <xsl:with-param name="rows" select="library_part"/>
          <xsl:with-param name="title">Parts</xsl:with-param>
          <xsl:with-param name="columns"><th>Part number</th><th>NSN</th><th>Family</th><th>Characteristics</th><th>Details</th></xsl:with-param>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:apply-templates select="library_part" mode="sheet"/></xsl:otherwise>
    </xsl:choose>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="family"/>
      <xsl:with-param name="title">Families</xsl:with-param>
      <xsl:with-param name="columns"><th>Family</th><th>Identifier</th><th>Details</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="property_definition"/>
      <xsl:with-param name="title">Properties</xsl:with-param>
      <xsl:with-param name="columns"><th>Property</th><th>Identifier</th><th>Unit</th><th>Details</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="listing"/>
      <xsl:with-param name="title">Listings</xsl:with-param>
      <xsl:with-param name="columns"><th>Family</th><th>Details</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="table_row"/>
      <xsl:with-param name="title">Rows of combined tables</xsl:with-param>
      <xsl:with-param name="columns"><th>Family</th><th>Values</th><th>Details</th></xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="library_part" mode="sheet">
    <section>
      <h2>
        <xsl:call-template name="own-number"/>
        <xsl:value-of select="concat(' ', family_name)"/>
      </h2>
      <dl class="shared">
        <div><dt>Family</dt><dd><xsl:apply-templates select="family_id"/></dd></div>
        <xsl:for-each select="nsn"><div><dt>NSN</dt><dd><xsl:call-template name="nsn"/></dd></div></xsl:for-each>
        <xsl:for-each select="part_name[. != ../family_name]"><div><dt>Name</dt><dd><xsl:value-of select="."/></dd></div></xsl:for-each>
        <div><dt>Listing</dt><dd><xsl:value-of select="listing_id"/><xsl:for-each select="line">, row <xsl:value-of select="."/></xsl:for-each></dd></div>
        <xsl:for-each select="files/*">
          <div>
            <dt><xsl:value-of select="format"/><xsl:if test="not(format)">File</xsl:if></dt>
            <dd>
              <xsl:for-each select="document_number"><xsl:call-template name="document"/></xsl:for-each>
              <xsl:value-of select="concat(' ', location[. != concat('site:', ../document_number)])"/>
            </dd>
          </div>
        </xsl:for-each>
        <xsl:call-template name="source-fact"/>
      </dl>
      <xsl:if test="values/* | derived_values/*">
        <xsl:call-template name="table">
          <xsl:with-param name="rows" select="values/* | derived_values/*"/>
          <xsl:with-param name="label" select="concat('Characteristics of ', part_number, ' in ', family_name, ', ', position())"/>
          <xsl:with-param name="class" select="'narrow'"/>
          <xsl:with-param name="sites" select="false()"/>
          <xsl:with-param name="columns"><th>Characteristic</th><th>Code</th><th>Value</th></xsl:with-param>
        </xsl:call-template>
      </xsl:if>
    </section>
  </xsl:template>

  <xsl:template name="own-number">
    <xsl:for-each select="part_number"><xsl:call-template name="part"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template></xsl:for-each>
  </xsl:template>

  <xsl:template match="family_id | property_id | parent | view_of">
    <span class="number"><xsl:value-of select="translate(., '#', ' ')"/></span>
  </xsl:template>

  <!-- A list, with each member on the same line. -->
  <xsl:template match="/*/*/*[*][not(self::stated_by)]">
    <xsl:for-each select="*">
      <xsl:if test="position() > 1">; </xsl:if>
      <xsl:apply-templates select="." mode="member"/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="*" mode="member">
    <xsl:for-each select="descendant-or-self::*[not(*)]">
      <xsl:if test="position() > 1"><xsl:text> </xsl:text></xsl:if>
      <xsl:value-of select="."/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="wording" mode="member">
    <xsl:value-of select="words"/><xsl:for-each select="language"> (<xsl:value-of select="."/>)</xsl:for-each>
  </xsl:template>

  <xsl:template match="derivation" mode="member">
    <xsl:value-of select="concat(derived, ' = ', formula)"/><xsl:for-each select="guard"> when <xsl:value-of select="."/></xsl:for-each>
  </xsl:template>

  <xsl:template match="property_value" mode="member">
    <xsl:value-of select="normalize-space(concat(property_name[. != ../property], ' ', property, ' = ', reading, ' ', unit))"/>
  </xsl:template>

  <xsl:template match="listing_id" mode="label">Listing</xsl:template>

  <!-- A cell with the fields that have no column. $shown has a space on each side of each name. -->
  <xsl:template name="details">
    <xsl:param name="shown"/>
    <td><xsl:apply-templates mode="aside" select="*[not(contains(concat($shown, 'distribution stated_by '), concat(' ', name(), ' ')))]"/></td>
  </xsl:template>

  <xsl:template match="property_value" mode="cells">
    <th scope="row"><xsl:value-of select="property_name | property[not(../property_name)]"/></th>
    <td class="number"><xsl:value-of select="property"/></td>
    <td>
      <xsl:value-of select="normalize-space(concat(reading, ' ', unit))"/>
      <xsl:if test="parent::derived_values"> (derived)</xsl:if>
    </td>
  </xsl:template>

  <xsl:template match="library_part" mode="cells">
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="part_number"/></xsl:call-template>
    <td><xsl:call-template name="own-number"/></td>
    <td><xsl:apply-templates select="nsn"/></td>
    <td><xsl:value-of select="family_name"/></td>
    <td><xsl:apply-templates select="values"/></td>
    <xsl:call-template name="details"><xsl:with-param name="shown" select="' part_number cage_code nsn family_name values '"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="family" mode="cells">
    <td><xsl:apply-templates select="names"/></td>
    <td><xsl:apply-templates select="family_id"/></td>
    <xsl:call-template name="details"><xsl:with-param name="shown" select="' names family_id '"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="property_definition" mode="cells">
    <td><xsl:apply-templates select="names"/></td>
    <td><xsl:apply-templates select="property_id"/></td>
    <td><xsl:value-of select="unit"/></td>
    <xsl:call-template name="details"><xsl:with-param name="shown" select="' names property_id unit '"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="listing" mode="cells">
    <td><xsl:apply-templates select="family_id"/></td>
    <xsl:call-template name="details"><xsl:with-param name="shown" select="' family_id '"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="table_row" mode="cells">
    <td><xsl:apply-templates select="family_id"/></td>
    <td><xsl:apply-templates select="values"/></td>
    <xsl:call-template name="details"><xsl:with-param name="shown" select="' family_id values '"/></xsl:call-template>
  </xsl:template>
</xsl:stylesheet>
