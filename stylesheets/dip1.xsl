<?xml version="1.0" encoding="UTF-8"?>
<!-- A document register: for each revision, its title block, then what it holds and calls for. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="exsl set str">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'dip1'"/>

  <xsl:key name="numbered" match="/*/document" use="concat(document_number, '&#9;', cage_code)"/>

  <xsl:template match="/*" mode="view">
    <xsl:variable name="copy"><records><xsl:apply-templates select="*" mode="copy"/></records></xsl:variable>
    <xsl:for-each select="set:distinct(exsl:node-set($copy)/*/*/@group)/..">
      <xsl:variable name="records" select="key('group', @group)"/>
      <section>
        <xsl:variable name="titles" select="set:distinct($records[self::document]/title)"/>
        <!-- A title that every record gives is the document's. Others stay with their revisions. -->
        <xsl:variable name="title" select="string($titles[count($titles) = 1])"/>
        <h2>
          <xsl:choose>
            <xsl:when test="normalize-space(@kind)"><span class="kind"><xsl:value-of select="@kind"/></span></xsl:when>
            <xsl:otherwise>Document</xsl:otherwise>
          </xsl:choose>
          <xsl:text> </xsl:text>
          <xsl:for-each select="document_number"><xsl:call-template name="document"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template></xsl:for-each>
          <xsl:value-of select="concat(' ', $title)"/>
        </h2>
        <xsl:for-each select="set:distinct($records/@list)/..">
          <xsl:sort select="not(normalize-space(revision))"/>
          <xsl:sort select="(key('list', @list)/revision_date | key('list', @list)/release_date)[1]" order="descending"/>
          <xsl:call-template name="revision"><xsl:with-param name="titled" select="not($title)"/></xsl:call-template>
        </xsl:for-each>
      </section>
    </xsl:for-each>
  </xsl:template>

  <!-- A group is a document, and a list is one revision of it. -->
  <xsl:template match="*" mode="copy">
    <xsl:variable name="number" select="concat(document_number, '&#9;', cage_code)"/>
    <xsl:variable name="kinds" select="key('numbered', $number)[not(current()/kind)]/kind"/>
    <xsl:variable name="kind" select="concat(kind, $kinds[not(. != $kinds)])"/>
    <xsl:copy>
      <xsl:attribute name="kind"><xsl:value-of select="$kind"/></xsl:attribute>
      <xsl:attribute name="group"><xsl:value-of select="concat($number, '&#9;', $kind)"/></xsl:attribute>
      <xsl:attribute name="list"><xsl:value-of select="concat($number, '&#9;', $kind, '&#9;', revision, '&#9;', language)"/></xsl:attribute>
      <xsl:if test="self::document_part">
        <xsl:attribute name="name"><xsl:value-of select="part_name"/></xsl:attribute>
        <xsl:attribute name="reference"><xsl:value-of select="concat($number, '&#9;', $kind, '&#9;', revision, '&#9;', part_number, '&#9;', part_cage_code, '&#9;', role)"/></xsl:attribute>
      </xsl:if>
      <xsl:copy-of select="*"/>
    </xsl:copy>
  </xsl:template>

  <xsl:template name="revision">
    <xsl:param name="titled"/>
    <xsl:variable name="records" select="key('list', @list)"/>
    <xsl:variable name="blocks" select="$records[self::document]"/>
    <!-- Under one source's title block, a record names its site only if that is another. -->
    <xsl:variable name="host" select="$blocks[1][not($blocks/stated_by != stated_by or $blocks/distribution != distribution)]"/>
    <div class="revision">
      <h3>
        <xsl:value-of select="concat('Revision ', revision)"/>
        <xsl:if test="not(normalize-space(revision))">not stated</xsl:if>
        <xsl:for-each select="language[normalize-space() and not(starts-with(../revision, concat(., '.')))]"><xsl:text> </xsl:text><span class="muted"><xsl:value-of select="."/></span></xsl:for-each>
      </h3>
      <xsl:call-template name="statements">
        <xsl:with-param name="records" select="$blocks"/>
        <xsl:with-param name="fields" select="concat(substring('title ', 1 div $titled), 'document_subtype parent_revision revision_date release_date approval_status
            control_authority software_version sheet_count author author_organization author_address security_level data_rights export_control')"/>
      </xsl:call-template>
      <xsl:if test="count($records) > count($blocks)">
        <dl class="facts contents">
          <xsl:if test="$records[self::document_part]">
            <dt>Describes</dt>
            <xsl:call-template name="references"><xsl:with-param name="records" select="$records[self::document_part]"/></xsl:call-template>
          </xsl:if>
          <xsl:for-each select="str:tokenize('document_title change note related_document sheet')">
            <xsl:for-each select="$records[name() = current()]">
              <xsl:if test="position() = 1"><dt><xsl:apply-templates select="." mode="label"/></dt></xsl:if>
              <dd>
                <xsl:apply-templates select="."/>
                <xsl:call-template name="other-source"><xsl:with-param name="host" select="$host"/></xsl:call-template>
              </dd>
            </xsl:for-each>
          </xsl:for-each>
          <xsl:if test="$records[self::file]">
            <dt>Files</dt>
            <dd>
              <xsl:call-template name="table">
                <xsl:with-param name="rows" select="$records[self::file]"/>
                <xsl:with-param name="label" select="concat('Files of ', document_number, ' ', revision)"/>
                <xsl:with-param name="class" select="'narrow'"/>
                <xsl:with-param name="columns">
                  <th>Name</th><th>Sheet</th><th>Frame</th><th>Format</th><th>Version</th><th class="quantity">Bytes</th><th>Location</th>
                  <th>Representation</th><th>Stale</th><th>Date</th>
                  <th shared="yes">Security level</th><th shared="yes">Data rights</th><th shared="yes">Export control</th>
                </xsl:with-param>
              </xsl:call-template>
            </dd>
          </xsl:if>
        </dl>
      </xsl:if>
    </div>
  </xsl:template>

  <xsl:template match="document_subtype" mode="label">Type</xsl:template>
  <xsl:template match="parent_revision" mode="label">Made from</xsl:template>
  <xsl:template match="revision_date" mode="label">Revised</xsl:template>
  <xsl:template match="release_date" mode="label">Released</xsl:template>
  <xsl:template match="approval_status" mode="label">Status</xsl:template>
  <xsl:template match="sheet_count" mode="label">Sheets</xsl:template>
  <xsl:template match="author_organization" mode="label">Organisation</xsl:template>
  <xsl:template match="author_address" mode="label">Address</xsl:template>
  <xsl:template match="security_level"><xsl:call-template name="code"><xsl:with-param name="list" select="'security level'"/></xsl:call-template></xsl:template>
  <xsl:template match="data_rights"><xsl:call-template name="code"><xsl:with-param name="list" select="'data rights'"/></xsl:call-template></xsl:template>
  <xsl:template match="export_control"><xsl:call-template name="code"><xsl:with-param name="list" select="'yes or no'"/></xsl:call-template></xsl:template>

  <!-- One of several small facts on a line. -->
  <xsl:template match="*" mode="inline">
    <xsl:text> </xsl:text>
    <span class="inline"><span class="muted"><xsl:apply-templates select="." mode="label"/></span><xsl:text> </xsl:text><xsl:apply-templates select="."/></span>
  </xsl:template>

  <xsl:template match="document_part">
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="part_number"/></xsl:call-template>
    <xsl:for-each select="part_number"><xsl:call-template name="part"><xsl:with-param name="cage" select="../part_cage_code"/></xsl:call-template></xsl:for-each>
    <xsl:value-of select="concat(' ', part_name)"/>
    <xsl:apply-templates select="role" mode="inline"/>
  </xsl:template>

  <xsl:template match="sheet" mode="label">Sheets</xsl:template>
  <xsl:template match="sheet">
    <xsl:value-of select="concat('Sheet ', sheet_number)"/>
    <xsl:for-each select="sheet_title"><xsl:value-of select="concat(' ', .)"/></xsl:for-each>
    <xsl:apply-templates select="dropped" mode="inline"/>
    <xsl:apply-templates select="sheet_revision" mode="inline"/>
    <xsl:apply-templates select="sheet_size" mode="inline"/>
  </xsl:template>
  <xsl:template match="sheet_size" mode="label">Size</xsl:template>
  <xsl:template match="sheet_revision | related_revision" mode="label">Revision</xsl:template>
  <xsl:template match="sheet_size"><xsl:call-template name="code"><xsl:with-param name="list" select="'drawing size'"/></xsl:call-template></xsl:template>

  <xsl:template match="file" mode="cells">
    <td class="number"><xsl:value-of select="file_name"/></td>
    <td><xsl:value-of select="sheet_number"/></td>
    <td><xsl:value-of select="frame"/></td>
    <td><xsl:value-of select="file_format"/></td>
    <td><xsl:value-of select="file_version"/></td>
    <td class="quantity"><xsl:for-each select="file_size"><xsl:call-template name="amount"/></xsl:for-each></td>
    <td><xsl:value-of select="location"/></td>
    <td><xsl:value-of select="representation"/></td>
    <td><xsl:value-of select="stale"/></td>
    <td><xsl:value-of select="file_date"/></td>
    <td><xsl:apply-templates select="security_level"/></td>
    <td><xsl:apply-templates select="data_rights"/></td>
    <td><xsl:apply-templates select="export_control"/></td>
  </xsl:template>

  <xsl:template match="related_document" mode="label">Related</xsl:template>
  <xsl:template match="related_document">
    <span class="kind"><xsl:value-of select="normalize-space(concat(relation, ' ', related_kind))"/></span>
    <xsl:text> </xsl:text>
    <xsl:for-each select="related_number"><xsl:call-template name="document"><xsl:with-param name="cage" select="../related_cage_code"/></xsl:call-template></xsl:for-each>
    <xsl:apply-templates select="related_revision" mode="inline"/>
  </xsl:template>

  <xsl:template match="change" mode="label">Changes</xsl:template>
  <xsl:template match="change">
    <xsl:for-each select="change_number"><xsl:call-template name="document"/></xsl:for-each>
    <xsl:apply-templates select="change_class" mode="inline"/>
    <xsl:for-each select="was_is"><xsl:text> </xsl:text><span class="inline"><xsl:value-of select="."/></span></xsl:for-each>
  </xsl:template>
  <xsl:template match="change_class" mode="label">Class</xsl:template>

  <xsl:template match="document_title" mode="label">Titles</xsl:template>
  <xsl:template match="document_title">
    <xsl:value-of select="title"/>
    <xsl:apply-templates select="title_language" mode="inline"/>
  </xsl:template>
  <xsl:template match="title_language" mode="label">Language</xsl:template>

  <xsl:template match="note" mode="label">Notes</xsl:template>
  <xsl:template match="note">
    <xsl:for-each select="note_id[normalize-space()]"><xsl:value-of select="concat(., '. ')"/></xsl:for-each>
    <xsl:value-of select="text"/>
  </xsl:template>
</xsl:stylesheet>
