<?xml version="1.0" encoding="UTF-8"?>
<!-- Lists of parts. This is part of common.xsl.

     These work on a copy of the document in which each line has four attributes:
       group    what is listed: a figure, or an assembly
       list     one statement of that group's contents; unique across groups, and ends in the line's sites
       callout  shared by lines that are alternatives; empty where a line can have none
       twin     shared by lines of a group that say the same thing, whichever list they are in
     A line also has "extract" where other lists may hold it although the document does not show that. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets" exclude-result-prefixes="exsl set">
  <xsl:key name="group" match="/*/*[@group]" use="@group"/>
  <xsl:key name="list" match="/*/*[@list]" use="@list"/>
  <xsl:key name="callout" match="/*/*[@callout != '']" use="concat(@list, '&#9;', @callout)"/>
  <xsl:key name="twin" match="/*/*[@twin]" use="concat(@group, '&#9;', @twin)"/>
  <xsl:key name="reference" match="/*/*[@reference]" use="@reference"/>
  <xsl:key name="of-site" match="/*/*[@list]/stated_by/*"
      use="concat(substring(../../@list, 1, string-length(../../@list) - string-length(normalize-space(..))), normalize-space())"/>

  <!-- Equal lines of several sites arrive as one. Unless their whole lists are equal, this gives each site
       its own line back, so that each list is whole. -->
  <xsl:template name="by-site">
    <xsl:param name="records"/>
    <records>
      <xsl:for-each select="exsl:node-set($records)/*/*">
        <xsl:variable name="stem" select="substring(@list, 1, string-length(@list) - string-length(normalize-space(stated_by)))"/>
        <xsl:choose>
          <xsl:when test="@list and stated_by/*[2] and stated_by/*[count(key('of-site', concat($stem, normalize-space()))) != count(key('list', ../../@list))]">
            <xsl:for-each select="stated_by/*">
              <xsl:element name="{name(../..)}">
                <xsl:copy-of select="../../@*"/>
                <xsl:attribute name="list"><xsl:value-of select="concat($stem, normalize-space())"/></xsl:attribute>
                <xsl:if test="../../@use"><xsl:attribute name="use"><xsl:value-of select="concat(../../@use, .)"/></xsl:attribute></xsl:if>
                <xsl:copy-of select="../../*[not(self::stated_by)]"/>
                <stated_by><xsl:copy-of select="."/></stated_by>
              </xsl:element>
            </xsl:for-each>
          </xsl:when>
          <xsl:otherwise><xsl:copy-of select="."/></xsl:otherwise>
        </xsl:choose>
      </xsl:for-each>
    </records>
  </xsl:template>

  <!-- Applies mode "list" to the first line of each list in the current line's group. -->
  <xsl:template name="lists">
    <xsl:param name="of"/>
    <xsl:variable name="lists" select="set:distinct(key('group', @group)/@list)"/>
    <xsl:variable name="count" select="count($lists)"/>
    <xsl:variable name="drawn">
      <xsl:for-each select="$lists">
        <!-- The master's list comes first, engineering's before a manual's, and one with quantities before
             a bare index. -->
        <xsl:sort select="not(../master_site = ../stated_by/*)"/>
        <xsl:sort select="boolean(../technical_order_number)"/>
        <xsl:sort select="not(normalize-space(../units | ../quantity))"/>
        <div class="list{substring(' rival', 1 div ($count > 1))}">
          <xsl:apply-templates select=".." mode="list">
            <xsl:with-param name="lines" select="key('list', .)"/>
            <xsl:with-param name="place" select="position()"/>
            <xsl:with-param name="lists" select="$count"/>
          </xsl:apply-templates>
          <xsl:if test="key('list', .)[@callout != ''][key('callout', concat(@list, '&#9;', @callout))[2]][1]">
            <p class="aside">Lines marked “or” are alternatives under one callout. Their quantities do not add up.</p>
          </xsl:if>
          <xsl:if test="key('list', .)[serial_from or serial_to or effective_from or effective_to or lot or lot_from or lot_to or usable_on or condition][1]">
            <p class="aside">A line with an effectivity holds for some units only. Do not add up lines for different units.</p>
          </xsl:if>
        </div>
      </xsl:for-each>
    </xsl:variable>
    <xsl:variable name="differ" select="boolean(exsl:node-set($drawn)/descendant::div[@class = 'differs'][1])"/>
    <xsl:variable name="several" select="concat('This ', $of, ' has ', $count, ' separate lists. Do not add them together.')"/>
    <xsl:choose>
      <xsl:when test="$differ and $count > 1"><p class="notice warning"><xsl:value-of select="$several"/> They differ where marked ≠.</p></xsl:when>
      <xsl:when test="$differ"><p class="notice warning">Another list of the same assembly differs from this one where marked ≠.</p></xsl:when>
      <xsl:when test="$count > 1"><p class="aside"><xsl:value-of select="$several"/></p></xsl:when>
    </xsl:choose>
    <xsl:copy-of select="$drawn"/>
  </xsl:template>

  <!-- The cell for a line's callout or find number. -->
  <xsl:template name="callout">
    <xsl:param name="number"/>
    <xsl:param name="lists" select="1"/>
    <td class="callout">
      <xsl:if test="@callout != '' and generate-id() != generate-id(key('callout', concat(@list, '&#9;', @callout))[1])">
        <span class="or">or </span>
      </xsl:if>
      <xsl:choose>
        <xsl:when test="$lists > 1 and not(@extract)"><xsl:apply-templates select="$number" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></xsl:when>
        <xsl:otherwise><xsl:value-of select="$number"/></xsl:otherwise>
      </xsl:choose>
    </td>
  </xsl:template>

  <!-- Says so if some of the group's $lists lack the current line, or have it less often. -->
  <xsl:template name="unmatched">
    <xsl:param name="lists"/>
    <xsl:if test="$lists > 1 and not(@extract)">
      <xsl:variable name="twins" select="key('twin', concat(@group, '&#9;', @twin))/@list"/>
      <xsl:variable name="found" select="count(set:distinct($twins))"/>
      <xsl:variable name="here" select="count($twins[. = current()/@list])"/>
      <xsl:choose>
        <xsl:when test="$found = 1"><div class="differs">≠ Only in this list</div></xsl:when>
        <xsl:when test="$found &lt; $lists"><div class="differs">≠ Not in every list</div></xsl:when>
        <xsl:when test="$here * $found > count($twins)"><div class="differs">≠ <xsl:value-of select="$here"/> times in this list</div></xsl:when>
      </xsl:choose>
    </xsl:if>
  </xsl:template>

  <!-- A line's field, then what other lists give in its place. A list that is silent does not differ. -->
  <xsl:template match="*" mode="compared">
    <xsl:param name="lists"/>
    <xsl:apply-templates select="."/>
    <xsl:call-template name="rival-values"><xsl:with-param name="lists" select="$lists"/></xsl:call-template>
  </xsl:template>

  <xsl:template name="rival-values">
    <xsl:param name="lists"/>
    <xsl:if test="$lists > 1 and normalize-space()">
      <xsl:variable name="fields" select="key('twin', concat(../@group, '&#9;', ../@twin))/*[name() = name(current())]"/>
      <xsl:call-template name="differences">
        <xsl:with-param name="own" select="$fields[../@list = current()/../@list]"/>
        <xsl:with-param name="others" select="$fields[../@list != current()/../@list]"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- Those of the fields in $others that differ from the current one. $own has it and its twins in its list. -->
  <xsl:template name="differences">
    <xsl:param name="own"/>
    <xsl:param name="others"/>
    <!-- 2.0 is 2 as a quantity. As CAGE codes, 0E123 is not 0E456. -->
    <xsl:variable name="amount" select="number(self::quantity | self::units)"/>
    <xsl:variable name="given" select="set:distinct($others[normalize-space()])"/>
    <xsl:variable name="agreed" select="$given[. = current() or number() = $amount]"/>
    <!-- A list may give a part twice. A value that both lists have somewhere is no difference. -->
    <xsl:for-each select="set:difference($given, $agreed)[not($agreed and . = $own)]">
      <div class="differs">
        <xsl:value-of select="concat('≠ ', .)"/>
        <xsl:if test="../stated_by and normalize-space(../stated_by) != normalize-space($own/../stated_by)">
          <xsl:text> </xsl:text>
          <span>at <xsl:for-each select="set:distinct($others[. = current()]/../stated_by/*)"><xsl:if test="position() > 1">, </xsl:if><xsl:value-of select="."/></xsl:for-each></span>
        </xsl:if>
      </div>
    </xsl:for-each>
  </xsl:template>

  <!-- A line's name and remarks. A manual's remarks begin with the name, which is then not repeated. -->
  <xsl:template name="name-and-remarks">
    <xsl:param name="name"/>
    <xsl:choose>
      <xsl:when test="string(remarks) and starts-with(remarks, $name)"><xsl:apply-templates select="remarks"/></xsl:when>
      <xsl:otherwise><xsl:copy-of select="$name"/><xsl:apply-templates select="remarks" mode="under"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- The assemblies that hold one line, each drawn in mode "assembly". Many are folded. -->
  <xsl:template name="assemblies">
    <xsl:param name="lines"/>
    <xsl:variable name="each"><xsl:for-each select="$lines"><div><xsl:apply-templates select="." mode="assembly"/></div></xsl:for-each></xsl:variable>
    <xsl:choose>
      <xsl:when test="$lines[4]"><details><summary><xsl:value-of select="count($lines)"/> assemblies</summary><xsl:copy-of select="$each"/></details></xsl:when>
      <xsl:otherwise><xsl:copy-of select="$each"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- A dd for each of $records, which tie a part to a document, drawn in the default mode. Those that share
       @reference and @name come once. One with no @name is left out where its sites give it with a name. -->
  <xsl:template name="references">
    <xsl:param name="records"/>
    <xsl:for-each select="set:distinct($records/@reference)">
      <xsl:variable name="all" select="key('reference', .)"/>
      <xsl:variable name="named" select="$all[@name != '']"/>
      <xsl:for-each select="set:distinct($all/@name)/..">
        <xsl:variable name="these" select="$all[@name = current()/@name]"/>
        <xsl:if test="@name != '' or not($named) or $these/stated_by/*[not(. = $named/stated_by/*)] or $these/distribution[not(. = $named/distribution)]">
          <dd>
            <xsl:apply-templates select="."/>
            <xsl:text> </xsl:text>
            <xsl:call-template name="sources"><xsl:with-param name="of" select="$these"/></xsl:call-template>
          </dd>
        </xsl:if>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>

  <!-- A field that lists parts, under a line's name. A long one is folded. -->
  <xsl:template match="*" mode="parts">
    <xsl:choose>
      <xsl:when test="related_part[4]">
        <details class="aside">
          <summary><xsl:apply-templates select="." mode="label"/><xsl:value-of select="concat(': ', count(related_part), ' parts')"/></summary>
          <ul><xsl:for-each select="related_part"><li><xsl:apply-templates select="."/></li></xsl:for-each></ul>
        </details>
      </xsl:when>
      <xsl:otherwise>
        <xsl:for-each select="related_part">
          <div class="aside"><xsl:apply-templates select=".." mode="label"/><xsl:text> </xsl:text><xsl:apply-templates select="."/></div>
        </xsl:for-each>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="related_part">
    <xsl:for-each select="part_number">
      <xsl:call-template name="part"><xsl:with-param name="cage" select="../CAGE | ../cage_code"/></xsl:call-template>
    </xsl:for-each>
    <xsl:text> </xsl:text>
    <span class="name"><xsl:value-of select="nomenclature | name"/></span>
  </xsl:template>

  <!-- When an engineering list's line holds. -->
  <xsl:template name="effectivity">
    <xsl:param name="lists" select="1"/>
    <xsl:for-each select="usable_on[normalize-space()]">
      <xsl:choose>
        <xsl:when test="string-length() > 16">
          <details><summary>Usable-on codes</summary><xsl:call-template name="spaced-codes"/></details>
        </xsl:when>
        <xsl:otherwise><div>Usable on <span class="code"><xsl:value-of select="."/></span></div></xsl:otherwise>
      </xsl:choose>
    </xsl:for-each>
    <xsl:if test="serial_from or serial_to">
      <div>Serials <xsl:call-template name="range"><xsl:with-param name="from" select="serial_from"/><xsl:with-param name="to" select="serial_to"/></xsl:call-template></div>
    </xsl:if>
    <xsl:for-each select="lot"><div>Lot<xsl:if test="*[2]">s</xsl:if><xsl:text> </xsl:text><xsl:apply-templates select="."/></div></xsl:for-each>
    <xsl:if test="lot_from or lot_to">
      <div>Lots <xsl:call-template name="range"><xsl:with-param name="from" select="lot_from"/><xsl:with-param name="to" select="lot_to"/></xsl:call-template></div>
    </xsl:if>
    <xsl:for-each select="condition"><div>If <code><xsl:value-of select="."/></code></div></xsl:for-each>
    <xsl:if test="effective_from or effective_to">
      <div><xsl:call-template name="range"><xsl:with-param name="from" select="effective_from"/><xsl:with-param name="to" select="effective_to"/></xsl:call-template></div>
    </xsl:if>
    <xsl:for-each select="usable_on | serial_from | serial_to | lot_from | lot_to | effective_from | effective_to | condition">
      <xsl:call-template name="rival-values"><xsl:with-param name="lists" select="$lists"/></xsl:call-template>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="spaced-codes">
    <span class="code"><xsl:value-of select="translate(., ',', ' ')"/></span>
  </xsl:template>

  <xsl:template name="range">
    <xsl:param name="from"/>
    <xsl:param name="to"/>
    <xsl:if test="not($to)">from </xsl:if>
    <xsl:apply-templates select="$from" mode="number"/>
    <xsl:if test="not($from)">up</xsl:if>
    <xsl:if test="$to"> to <xsl:apply-templates select="$to" mode="number"/></xsl:if>
  </xsl:template>

  <xsl:template match="reference_designator" mode="label">At</xsl:template>
  <xsl:template match="related_variant | part_variant | relating_variant | assembly_variant" mode="label">Variant</xsl:template>
  <xsl:template match="assignments" mode="label">With</xsl:template>
  <xsl:template match="reference_designator | see_note | lot | allowed_value">
    <xsl:for-each select="*"><xsl:if test="position() > 1">, </xsl:if><xsl:value-of select="."/></xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
