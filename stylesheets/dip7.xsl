<?xml version="1.0" encoding="UTF-8"?>
<!-- Engineering parts lists: for each assembly, a title block, the lines and the notes. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="exsl set str">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'dip7'"/>

  <xsl:key name="numbered" match="/*/parts_list" use="list_number"/>
  <xsl:key name="blocks" match="/*/parts_list" use="@block"/>
  <xsl:key name="lines-of-block" match="/*/line" use="@block"/>
  <xsl:key name="notes" match="/*/note" use="@issue"/>
  <xsl:key name="of-issue" match="/*/*[not(self::note or @use)]" use="@issue"/>
  <xsl:key name="uses" match="/*/line[@use]" use="@use"/>
  <!-- An assembly is drawn as a list if more of it came than the lines of the item on the page. -->
  <xsl:key name="in-full" match="/*/line[not(@use)]" use="@group"/>

  <!-- The list of a record that names none. -->
  <xsl:variable name="first-list" select="/*/parts_list[1]"/>
  <xsl:variable name="only-list" select="$first-list[not(/*/parts_list[list_number != $first-list/list_number
      or list_cage_code != $first-list/list_cage_code or list_revision != $first-list/list_revision
      or assembly_part_number != $first-list/assembly_part_number])]"/>

  <xsl:template match="/*" mode="view">
    <xsl:variable name="copy">
      <xsl:call-template name="by-site">
        <xsl:with-param name="records"><records><xsl:apply-templates select="*" mode="copy"/></records></xsl:with-param>
      </xsl:call-template>
    </xsl:variable>
    <xsl:for-each select="exsl:node-set($copy)/*">
      <xsl:for-each select="set:distinct(line[not(@use)]/@group)/..">
        <xsl:sort select="not(@assembly != '' and contains($parts, concat('&#10;', @assembly, '&#10;')))"/>
        <section>
          <h2>
            <xsl:call-template name="assembly"/>
            <xsl:for-each select="set:distinct(key('group', @group)/assembly_name)">
              <xsl:value-of select="concat(substring(' /', 1 div (position() > 1)), ' ', .)"/>
            </xsl:for-each>
            <xsl:for-each select="assembly_variant">, variant <xsl:value-of select="."/></xsl:for-each>
          </h2>
          <xsl:call-template name="lists"><xsl:with-param name="of" select="'assembly'"/></xsl:call-template>
        </section>
      </xsl:for-each>
      <xsl:variable name="uses" select="set:distinct(line[@use][not(key('in-full', @group))]/@use)/.."/>
      <xsl:if test="$uses">
        <h2>Where it is listed</h2>
        <xsl:call-template name="table">
          <xsl:with-param name="rows" select="$uses"/>
          <xsl:with-param name="label">Where it is listed</xsl:with-param>
          <xsl:with-param name="layout" select="'use'"/>
          <xsl:with-param name="columns">
            <th>Assembly</th><th class="callout">Find no.</th><th class="quantity">Qty reqd</th><th shared="yes">Part</th><th shared="yes">Rev</th>
            <th shared="yes">Nomenclature</th><th shared="yes">NSN</th><th>Effectivity</th><th>Notes</th><th class="place">Line</th><th>Listed in</th>
          </xsl:with-param>
        </xsl:call-template>
        <xsl:if test="$uses[2]"><p class="aside">Each row is one list’s statement. Two rows may describe the same use.</p></xsl:if>
      </xsl:if>
      <xsl:for-each select="set:distinct(parts_list[not(key('lines-of-block', @block) or @assembly = '' and key('of-issue', @issue)[self::line or @assembly != ''])]/@block)/..">
        <section>
          <h2><xsl:call-template name="assembly"/></h2>
          <xsl:call-template name="title-block"/>
          <p class="muted">None of this list’s lines are here.</p>
          <xsl:call-template name="notes"/>
        </section>
      </xsl:for-each>
      <xsl:for-each select="set:distinct(note[not(key('of-issue', @issue))]/@issue)/..">
        <section>
          <h2>Notes<xsl:if test="list_number or list_cage_code or list_revision"> of <xsl:call-template name="list-name"/></xsl:if></h2>
          <xsl:call-template name="notes"><xsl:with-param name="host" select="/.."/></xsl:call-template>
        </section>
      </xsl:for-each>
    </xsl:for-each>
    <xsl:call-template name="legend">
      <xsl:with-param name="list" select="'quantity'"/>
      <xsl:with-param name="title" select="'Quantities'"/>
      <xsl:with-param name="codes" select="line/quantity"/>
    </xsl:call-template>
    <xsl:call-template name="legend">
      <xsl:with-param name="list" select="'unit of issue'"/>
      <xsl:with-param name="title" select="'Units'"/>
      <xsl:with-param name="codes" select="line/unit"/>
    </xsl:call-template>
  </xsl:template>

  <!-- Adds what a record leaves to its own source's parts_list: @issue, one revision of a list, and @block,
       that revision for one assembly. A list with no number belongs to its source. -->
  <xsl:template match="*" mode="copy">
    <xsl:variable name="fits" select="(key('numbered', list_number) | $only-list[not(current()/list_number or current()/technical_order_number)])
        [not(stated_by) or stated_by/* = current()/stated_by/*]
        [not(current()/list_cage_code) or list_cage_code = current()/list_cage_code]
        [not(current()/list_revision) or list_revision = current()/list_revision]
        [not(current()/assembly_part_number) or assembly_part_number = current()/assembly_part_number]"/>
    <xsl:variable name="list" select="$fits[1][not($fits/list_cage_code != list_cage_code or $fits/list_revision != list_revision)]"/>
    <xsl:variable name="named" select="$list | self::*[not($list)]"/>
    <xsl:variable name="issue" select="concat($named/list_number, '&#9;', $named/list_cage_code, '&#9;', $named/list_revision, '&#9;',
        substring(concat(technical_order_number, stated_by), 1 div not(string($named/list_number))))"/>
    <xsl:variable name="above" select="$list[not($fits/assembly_part_number != assembly_part_number)]"/>
    <xsl:variable name="assembly" select="string(assembly_part_number | $above[not(current()/assembly_part_number)]/assembly_part_number)"/>
    <xsl:variable name="cage" select="string(assembly_cage_code | $above[not(current()/assembly_cage_code)]/assembly_cage_code)"/>
    <xsl:variable name="source" select="concat($named/list_number, '&#9;', $named/list_cage_code, '&#9;', $named/list_revision, '&#9;', technical_order_number, '&#9;', figure_number)"/>
    <xsl:variable name="group" select="concat($assembly, '&#9;', $cage, '&#9;', assembly_variant, '&#9;', substring($source, 1 div not($assembly)))"/>
    <xsl:choose>
      <xsl:when test="self::line">
        <!-- Lines with one find number are alternatives in a manual, or where each says when it holds. -->
        <line assembly="{$assembly}" cage="{$cage}" issue="{$issue}" block="{$issue}&#9;{$assembly}" group="{$group}"
            list="{$group}&#9;{$source}&#9;{assembly_revision}&#9;{normalize-space(stated_by)}" twin="{part_number}"
            callout="{normalize-space(self::*[technical_order_number or usable_on or serial_from or serial_to or effective_from or effective_to
            or lot or lot_from or lot_to or condition]/find_number)}">
          <xsl:if test="not($assembly) or $parts and not(contains($parts, concat('&#10;', $assembly, '&#10;')) or contains($parts, concat('&#10;', part_number, '&#10;')))">
            <xsl:attribute name="extract"/>
          </xsl:if>
          <xsl:if test="contains($parts, concat('&#10;', part_number, '&#10;')) and not($fits or key('numbered', list_number))">
            <!-- One line of a manual comes once for each assembly under the callout above it. -->
            <xsl:attribute name="use">
              <xsl:if test="not(technical_order_number and sequence)"><xsl:value-of select="generate-id()"/></xsl:if>
              <xsl:for-each select="*[not(starts-with(name(), 'assembly_'))]"><xsl:value-of select="concat(name(), '=', ., '&#9;')"/></xsl:for-each>
            </xsl:attribute>
          </xsl:if>
          <xsl:copy-of select="*"/>
        </line>
      </xsl:when>
      <xsl:when test="self::parts_list">
        <parts_list assembly="{$assembly}" cage="{$cage}" issue="{$issue}" block="{$issue}&#9;{$assembly}"><xsl:copy-of select="*"/></parts_list>
      </xsl:when>
      <xsl:when test="self::note"><note issue="{$issue}"><xsl:copy-of select="*"/></note></xsl:when>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="assembly">
    <xsl:choose>
      <xsl:when test="normalize-space(@assembly)">Parts list for </xsl:when>
      <xsl:when test="figure_number">Figure <xsl:value-of select="figure_number"/>, no assembly stated</xsl:when>
      <xsl:otherwise>Parts list, assembly not stated</xsl:otherwise>
    </xsl:choose>
    <xsl:for-each select="@assembly"><xsl:call-template name="part"><xsl:with-param name="cage" select="../@cage"/></xsl:call-template></xsl:for-each>
  </xsl:template>

  <xsl:template name="list-name">
    <xsl:text>list </xsl:text>
    <xsl:apply-templates select="list_number"/>
    <xsl:call-template name="issuer"><xsl:with-param name="cage" select="list_cage_code"/></xsl:call-template>
    <xsl:for-each select="list_revision">, revision <xsl:value-of select="."/></xsl:for-each>
  </xsl:template>

  <xsl:template match="line" mode="list">
    <xsl:param name="lines"/>
    <xsl:param name="place"/>
    <xsl:param name="lists"/>
    <xsl:variable name="blocks" select="key('blocks', @block) | key('blocks', concat(@issue, '&#9;'))"/>
    <xsl:if test="$lists > 1">
      <h3><xsl:value-of select="concat('List ', $place, ' of ', $lists, ' ')"/><xsl:apply-templates select="stated_by"/></h3>
    </xsl:if>
    <xsl:call-template name="title-block"/>
    <xsl:if test="$parts and not(contains($parts, concat('&#10;', @assembly, '&#10;')))">
      <p class="aside">An extract: only the lines that name this item.</p>
    </xsl:if>
    <xsl:call-template name="table">
      <xsl:with-param name="rows" select="$lines"/>
      <xsl:with-param name="label" select="concat('Parts list ', @assembly, ' ', stated_by)"/>
      <xsl:with-param name="layout" select="$lists"/>
      <xsl:with-param name="sites" select="$lists = 1 and (not($blocks) or $blocks[string(stated_by) != string(current()/stated_by)])"/>
      <xsl:with-param name="columns">
        <th class="callout">Find no.</th><th class="quantity">Qty reqd</th><th>CAGE</th><th>Part number</th><th>Rev</th>
        <th class="wide">Nomenclature</th><th>NSN</th><th>Effectivity</th><th>Notes</th><th class="place">Line</th>
        <th shared="yes">Assembly revision</th><th shared="yes">Manual</th><th shared="yes">Figure</th>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="notes"/>
  </xsl:template>

  <!-- What each site says of the current record's list. A site that names no assembly still speaks of that list. -->
  <xsl:template name="title-block">
    <xsl:variable name="blocks" select="key('blocks', @block) | key('blocks', concat(@issue, '&#9;'))"/>
    <xsl:choose>
      <xsl:when test="$blocks">
        <xsl:call-template name="statements">
          <xsl:with-param name="records" select="$blocks"/>
          <xsl:with-param name="fields" select="'list_number list_cage_code list_revision title drawing_number list_type release_date approval_status'"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:when test="list_number or list_cage_code or list_revision">
        <dl class="title-block"><xsl:apply-templates select="list_number | list_cage_code | list_revision" mode="box"/></dl>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="list_number | drawing_number"><xsl:call-template name="document"/></xsl:template>
  <xsl:template match="list_number" mode="label">Parts list</xsl:template>
  <xsl:template match="list_cage_code" mode="label">CAGE</xsl:template>
  <xsl:template match="list_revision | assembly_revision" mode="label">Revision</xsl:template>
  <xsl:template match="drawing_number" mode="label">Drawing</xsl:template>
  <xsl:template match="release_date" mode="label">Released</xsl:template>
  <xsl:template match="approval_status" mode="label">Status</xsl:template>
  <xsl:template match="unit"><xsl:value-of select="concat(' ', .)"/></xsl:template>

  <xsl:template match="line" mode="assembly">
    <xsl:if test="not(normalize-space(@assembly))"><span class="muted">Not stated</span></xsl:if>
    <xsl:for-each select="@assembly"><xsl:call-template name="part"><xsl:with-param name="cage" select="../@cage"/></xsl:call-template></xsl:for-each>
    <xsl:value-of select="concat(' ', assembly_name)"/>
    <xsl:apply-templates select="assembly_revision | assembly_variant" mode="aside"/>
  </xsl:template>

  <xsl:template match="line" mode="cells">
    <xsl:param name="layout"/>
    <xsl:choose>
      <xsl:when test="$layout = 'use'"><xsl:call-template name="use"/></xsl:when>
      <xsl:otherwise><xsl:call-template name="line"><xsl:with-param name="lists" select="$layout"/></xsl:call-template></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="line">
    <xsl:param name="lists"/>
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="part_number"/></xsl:call-template>
    <xsl:call-template name="callout"><xsl:with-param name="number" select="find_number"/><xsl:with-param name="lists" select="$lists"/></xsl:call-template>
    <td class="quantity"><xsl:apply-templates select="quantity | unit" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></td>
    <td class="number"><xsl:apply-templates select="cage_code" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></td>
    <th scope="row">
      <xsl:for-each select="part_number"><xsl:call-template name="part-number"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template></xsl:for-each>
      <xsl:if test="condition and part_number = '' and not(nsn)"><span class="muted">nothing</span></xsl:if>
      <xsl:call-template name="unmatched"><xsl:with-param name="lists" select="$lists"/></xsl:call-template>
    </th>
    <td><xsl:apply-templates select="part_revision" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></td>
    <td class="wide"><xsl:call-template name="nomenclature"/></td>
    <td><xsl:apply-templates select="nsn" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></td>
    <td class="models"><xsl:call-template name="effectivity"><xsl:with-param name="lists" select="$lists"/></xsl:call-template></td>
    <td><xsl:apply-templates select="see_note"/></td>
    <td class="place"><xsl:value-of select="sequence"/></td>
    <td><xsl:value-of select="assembly_revision"/></td>
    <td><xsl:apply-templates select="technical_order_number"/></td>
    <td><xsl:value-of select="figure_number"/></td>
  </xsl:template>

  <xsl:template name="use">
    <th scope="row"><xsl:call-template name="assemblies"><xsl:with-param name="lines" select="key('uses', @use)"/></xsl:call-template></th>
    <td class="callout"><xsl:value-of select="find_number"/></td>
    <td class="quantity"><xsl:apply-templates select="quantity | unit" mode="compared"><xsl:with-param name="lists" select="2"/></xsl:apply-templates></td>
    <td><xsl:for-each select="part_number"><xsl:call-template name="part"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template></xsl:for-each></td>
    <td><xsl:value-of select="part_revision"/></td>
    <td><xsl:call-template name="nomenclature"/></td>
    <td><xsl:apply-templates select="nsn"/></td>
    <td class="models"><xsl:call-template name="effectivity"/></td>
    <td><xsl:apply-templates select="see_note"/></td>
    <td class="place"><xsl:value-of select="sequence"/></td>
    <td>
      <xsl:if test="list_number or list_cage_code or list_revision"><div><xsl:call-template name="list-name"/></div></xsl:if>
      <xsl:apply-templates select="technical_order_number"/>
      <xsl:for-each select="figure_number"> figure&#160;<xsl:value-of select="."/></xsl:for-each>
    </td>
  </xsl:template>

  <xsl:template name="nomenclature">
    <xsl:call-template name="name-and-remarks"><xsl:with-param name="name" select="string(name)"/></xsl:call-template>
    <xsl:apply-templates select="reference_designator | part_variant | assignments" mode="aside"/>
    <xsl:apply-templates select="alternate | make_from" mode="parts"/>
  </xsl:template>

  <xsl:template name="notes">
    <xsl:param name="host" select="."/>
    <xsl:if test="key('notes', @issue)">
      <dl class="facts notes">
        <xsl:for-each select="key('notes', @issue)">
          <dt>Note <xsl:value-of select="note_id"/></dt>
          <dd><xsl:value-of select="text"/><xsl:call-template name="other-source"><xsl:with-param name="host" select="$host"/></xsl:call-template></dd>
        </xsl:for-each>
      </dl>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
