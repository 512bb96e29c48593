<?xml version="1.0" encoding="UTF-8"?>
<!-- A parts manual: its breakdown, each figure's list, the codes, and a numerical index. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="exsl set str">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'tech-order-4'"/>

  <xsl:key name="manual" match="/*/*" use="@manual"/>
  <xsl:key name="titles" match="/*/illustration[normalize-space(title)]" use="@figure"/>
  <xsl:key name="ipb" match="/*/ipb" use="concat(@manual, '&#9;', part_number)"/>
  <xsl:key name="lines-of-part" match="/*/figure" use="concat(@manual, '&#9;', part_number)"/>
  <xsl:key name="line-in-list" match="/*/figure" use="concat(@list, '&#9;', part_number, '&#9;', CAGE)"/>
  <xsl:key name="models" match="/*/use_on_code" use="concat(@manual, '&#9;', normalize-space(code))"/>
  <xsl:key name="siblings" match="/*/figure[next_higher]" use="concat(@list, '&#9;', next_higher)"/>
  <xsl:key name="listed" match="/*/ipb" use="part_number"/>
  <xsl:key name="names-manual" match="/*/*[technical_order_number != '']" use="concat(name(), '&#9;', stated_by)"/>
  <xsl:key name="holds" match="/*/figure/next_higher/related_part" use="concat(../../@printed, part_number, '&#9;', CAGE)"/>
  <xsl:key name="holds-part" match="/*/figure/next_higher/related_part" use="concat(../../@printed, part_number, '&#9;', CAGE, '&#9;', ../../part_number)"/>

  <!-- A line for each source whose ipb records agree on a manual: the source, a tab, the manual. -->
  <xsl:variable name="agreed-manuals">
    <xsl:for-each select="/*/ipb[technical_order_number != ''][not(stated_by)][1] | set:distinct(/*/ipb[technical_order_number != '']/stated_by)/..">
      <xsl:if test="not(key('names-manual', concat('ipb&#9;', stated_by))/technical_order_number != technical_order_number)">
        <xsl:value-of select="concat('&#10;', normalize-space(stated_by), '&#9;', technical_order_number, '&#10;')"/>
      </xsl:if>
    </xsl:for-each>
  </xsl:variable>
  <!-- Whether a figure's lines have other lists of their assemblies to be compared with. -->
  <xsl:variable name="mixed" select="/*/figure[figure_index = ''][next_higher] and /*/figure[figure_index != ''][next_higher]"/>
  <!-- In a whole manual, a line's many codes are explained by the legend alone. -->
  <xsl:variable name="short" select="not(/*/figure[201])"/>

  <xsl:template match="/*" mode="view">
    <xsl:variable name="copy">
      <xsl:call-template name="by-site">
        <xsl:with-param name="records"><records><xsl:apply-templates select="*" mode="copy"/></records></xsl:with-param>
      </xsl:call-template>
    </xsl:variable>
    <xsl:if test="$parts and figure"><p class="aside">An extract: only the lines that name this item or lie directly under it.</p></xsl:if>
    <xsl:for-each select="set:distinct(exsl:node-set($copy)/*/*/@manual)">
      <xsl:sort select=". = ''"/>
      <xsl:call-template name="manual"/>
    </xsl:for-each>
  </xsl:template>

  <!-- A record that names no manual takes that of its own source's ipb records, as the mapping has it. -->
  <xsl:template name="manual-number">
    <xsl:choose>
      <xsl:when test="self::ipb or technical_order_number != ''"><xsl:value-of select="technical_order_number"/></xsl:when>
      <xsl:otherwise>
        <xsl:variable name="own" select="key('listed', part_number)[string(stated_by) = string(current()/stated_by)]/technical_order_number"/>
        <xsl:choose>
          <xsl:when test="string($own) and not($own != $own)"><xsl:value-of select="$own"/></xsl:when>
          <xsl:when test="not(key('names-manual', concat(name(), '&#9;', stated_by)))">
            <xsl:value-of select="substring-before(substring-after($agreed-manuals, concat('&#10;', normalize-space(stated_by), '&#9;')), '&#10;')"/>
          </xsl:when>
        </xsl:choose>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="*" mode="copy">
    <xsl:variable name="manual"><xsl:call-template name="manual-number"/></xsl:variable>
    <xsl:variable name="figure" select="concat($manual, '&#9;', figure_index | figure_number)"/>
    <xsl:choose>
      <!-- Lines that no figure prints are an assembly's list, where a shared find number alone makes no alternatives. -->
      <xsl:when test="self::figure[figure_index = '']">
        <xsl:variable name="group">
          <xsl:value-of select="concat($figure, '&#9;', parts_list_id[not(../next_higher)])"/>
          <xsl:for-each select="next_higher/*"><xsl:value-of select="concat('&#9;', part_number, '&#9;', CAGE)"/></xsl:for-each>
        </xsl:variable>
        <figure manual="{$manual}" printed="0" group="{$group}" list="{$group}&#9;{parts_list_id}&#9;{normalize-space(stated_by)}"
            callout="{normalize-space(assembly_index_number[../figure.use_on_code != ''])}" twin="{part_number}">
          <xsl:if test="not(next_higher) or $parts and not((. | next_higher/*)[contains($parts, concat('&#10;', part_number, '&#10;'))])"><xsl:attribute name="extract"/></xsl:if>
          <xsl:copy-of select="*"/>
        </figure>
      </xsl:when>
      <xsl:when test="self::figure">
        <figure manual="{$manual}" printed="1" group="{$figure}" list="{$figure}&#9;{normalize-space(stated_by)}"
            callout="{normalize-space(assembly_index_number)}" twin="{assembly_index_number}&#9;{part_number}">
          <!-- A site that does not say what is under the item, such as an index, has sent none of those lines. -->
          <xsl:if test="$parts and not(contains($parts, concat('&#10;', part_number, '&#10;')))"><xsl:attribute name="extract"/></xsl:if>
          <xsl:copy-of select="*"/>
        </figure>
      </xsl:when>
      <xsl:otherwise>
        <xsl:copy>
          <xsl:attribute name="manual"><xsl:value-of select="$manual"/></xsl:attribute>
          <xsl:attribute name="figure"><xsl:value-of select="$figure"/></xsl:attribute>
          <xsl:copy-of select="*"/>
        </xsl:copy>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="manual">
    <xsl:variable name="id" select="concat('manual-', position(), '-figure-')"/>
    <xsl:variable name="records" select="key('manual', .)"/>
    <xsl:variable name="lines" select="$records[self::figure]"/>
    <xsl:variable name="figures" select="set:distinct($lines[@printed = 1]/@group)"/>
    <section>
      <h2>
        <xsl:choose>
          <xsl:when test="normalize-space()">Parts manual <xsl:call-template name="document"/></xsl:when>
          <xsl:otherwise>No manual stated</xsl:otherwise>
        </xsl:choose>
      </h2>
      <xsl:if test="$figures[6]">
        <details class="contents">
          <summary>Contents: <xsl:value-of select="count($figures)"/> figures</summary>
          <ul>
            <xsl:for-each select="$figures">
              <li><a href="#{$id}{position()}"><xsl:value-of select="concat('Figure ', ../figure_index)"/></a><xsl:value-of select="concat(' ', key('titles', .)/title)"/></li>
            </xsl:for-each>
          </ul>
        </details>
      </xsl:if>
      <xsl:if test="$records[self::major_assembly_breakdown]">
        <h3>Major assembly breakdown</h3>
        <xsl:call-template name="table">
          <xsl:with-param name="rows" select="$records[self::major_assembly_breakdown]"/>
          <xsl:with-param name="label">Major assembly breakdown</xsl:with-param>
          <xsl:with-param name="columns"><th class="callout">Index</th><th>Section</th><th>Area</th><th>Figure</th></xsl:with-param>
        </xsl:call-template>
      </xsl:if>
      <xsl:for-each select="$figures/..">
        <xsl:call-template name="figure"><xsl:with-param name="id" select="concat($id, position())"/></xsl:call-template>
      </xsl:for-each>
      <xsl:for-each select="set:distinct($lines[@printed = 0]/@group)/..">
        <xsl:sort select="not(next_higher/*[contains($parts, concat('&#10;', part_number, '&#10;'))])"/>
        <xsl:call-template name="assembly"/>
      </xsl:for-each>
      <xsl:variable name="unlisted" select="$records[self::illustration][not(key('group', @figure))]"/>
      <xsl:if test="$unlisted">
        <h3>Figures with no lines here</h3>
        <xsl:call-template name="table">
          <xsl:with-param name="rows" select="$unlisted"/>
          <xsl:with-param name="label">Figures with no lines here</xsl:with-param>
          <xsl:with-param name="columns"><th class="callout">Figure</th><th>Title</th></xsl:with-param>
        </xsl:call-template>
      </xsl:if>
      <xsl:if test="$records[self::hotspot]">
        <details class="no-print">
          <summary>Hotspots</summary>
          <xsl:call-template name="table">
            <xsl:with-param name="rows" select="$records[self::hotspot]"/>
            <xsl:with-param name="label">Hotspots</xsl:with-param>
            <xsl:with-param name="columns"><th class="callout">Figure</th><th>Index</th><th>Picture</th><th>Pixels</th><th>Object</th></xsl:with-param>
          </xsl:call-template>
        </details>
      </xsl:if>
      <xsl:call-template name="legend">
        <xsl:with-param name="list" select="'quantity'"/>
        <xsl:with-param name="title" select="'Units per assembly'"/>
        <xsl:with-param name="codes" select="$lines/units"/>
      </xsl:call-template>
      <xsl:call-template name="legend">
        <xsl:with-param name="list" select="'unit of issue'"/>
        <xsl:with-param name="title" select="'Units of measure'"/>
        <xsl:with-param name="codes" select="$lines/unit_of_measure"/>
      </xsl:call-template>
      <xsl:call-template name="legend">
        <xsl:with-param name="list" select="'SMR code'"/>
        <xsl:with-param name="title" select="'SMR codes'"/>
        <xsl:with-param name="codes" select="$lines/smr_code"/>
      </xsl:call-template>
      <xsl:call-template name="models">
        <xsl:with-param name="codes" select="$records[self::use_on_code]"/>
        <xsl:with-param name="lines" select="$lines"/>
      </xsl:call-template>
      <xsl:call-template name="index"><xsl:with-param name="rows" select="$records[self::ipb]"/></xsl:call-template>
    </section>
  </xsl:template>

  <xsl:template match="major_assembly_breakdown" mode="cells">
    <th scope="row" class="callout"><xsl:apply-templates select="index_number"/></th>
    <td><xsl:apply-templates select="section"/></td>
    <td><xsl:apply-templates select="description"/></td>
    <td><xsl:apply-templates select="figure_number"/><xsl:for-each select="key('titles', @figure)[1]"><xsl:text> </xsl:text><span class="meaning"><xsl:value-of select="title"/></span></xsl:for-each></td>
  </xsl:template>

  <xsl:template match="illustration" mode="cells">
    <th scope="row" class="callout"><xsl:apply-templates select="figure_index"/></th>
    <td>
      <xsl:apply-templates select="title"/>
      <xsl:for-each select="image/*"><div class="aside">Picture at <xsl:value-of select="."/></div></xsl:for-each>
    </td>
  </xsl:template>

  <xsl:template match="hotspot" mode="cells">
    <th scope="row" class="callout"><xsl:apply-templates select="figure_index"/></th>
    <td><xsl:apply-templates select="assembly_index_number"/></td>
    <td><xsl:apply-templates select="picture"/></td>
    <td><xsl:apply-templates select="coordinates"/></td>
    <td><xsl:apply-templates select="object_id"/></td>
  </xsl:template>

  <!-- Figures -->

  <xsl:template name="figure">
    <xsl:param name="id"/>
    <xsl:variable name="line" select="."/>
    <h3 id="{$id}" class="figure">
      <xsl:value-of select="concat('Figure ', figure_index)"/>
      <xsl:for-each select="key('titles', @group)">
        <xsl:choose><xsl:when test="position() = 1">. </xsl:when><xsl:otherwise> / </xsl:otherwise></xsl:choose>
        <xsl:value-of select="title"/>
        <xsl:call-template name="other-source"><xsl:with-param name="host" select="$line"/></xsl:call-template>
      </xsl:for-each>
    </h3>
    <xsl:call-template name="lists"><xsl:with-param name="of" select="'figure'"/></xsl:call-template>
  </xsl:template>

  <xsl:template name="assembly">
    <h3 class="figure">
      <xsl:choose>
        <xsl:when test="not(next_higher)">Lines with no figure or assembly</xsl:when>
        <xsl:when test="$parts and not(next_higher/*[contains($parts, concat('&#10;', part_number, '&#10;'))])">Used in </xsl:when>
        <xsl:otherwise>Parts of </xsl:otherwise>
      </xsl:choose>
      <xsl:for-each select="next_higher/*"><xsl:if test="position() > 1">, </xsl:if><xsl:apply-templates select="."/></xsl:for-each>
    </h3>
    <xsl:call-template name="lists"><xsl:with-param name="of" select="'assembly'"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="figure" mode="list">
    <xsl:param name="lines"/>
    <xsl:param name="place"/>
    <xsl:param name="lists"/>
    <xsl:if test="$lists > 1">
      <h4><xsl:value-of select="concat('List ', $place, ' of ', $lists, ' ')"/><xsl:apply-templates select="stated_by"/></h4>
    </xsl:if>
    <xsl:call-template name="table">
      <xsl:with-param name="rows" select="$lines"/>
      <xsl:with-param name="label" select="concat(substring('Figure ', 1 div @printed), figure_index, substring(concat('Parts of ', next_higher/*/part_number), 1 div (@printed = 0)), ' ', stated_by)"/>
      <xsl:with-param name="layout" select="$lists"/>
      <xsl:with-param name="sites" select="$lists = 1"/>
      <xsl:with-param name="columns">
        <th class="callout">Index</th><th>Part number</th><th>CAGE</th><th>NSN</th><th class="wide">Description</th>
        <th class="quantity">Units per assy</th><th>Usable on</th><th>SMR</th><th shared="yes">Next higher</th>
        <th shared="yes">Section</th><th shared="yes">Sheet</th><th shared="yes">Parts list</th>
        <th shared="yes" class="place">Page</th><th class="place">Line</th>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="figure" mode="cells">
    <xsl:param name="layout"/>
    <!-- A line borrows a name or a CAGE code only from what its own site says of the part. -->
    <xsl:variable name="ipb" select="key('ipb', concat(@manual, '&#9;', part_number))
        [not(current()/CAGE) or CAGE = current()/CAGE or CAGE = '']
        [not(stated_by) or stated_by/* = current()/stated_by/*]"/>
    <xsl:variable name="cage" select="string(CAGE | $ipb[1][not(current()/CAGE)][not($ipb/CAGE != CAGE)]/CAGE)"/>
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="part_number"/></xsl:call-template>
    <xsl:call-template name="callout"><xsl:with-param name="number" select="assembly_index_number"/><xsl:with-param name="lists" select="$layout"/></xsl:call-template>
    <th scope="row">
      <xsl:for-each select="part_number"><xsl:call-template name="part-number"><xsl:with-param name="cage" select="$cage"/></xsl:call-template></xsl:for-each>
      <xsl:call-template name="unmatched"><xsl:with-param name="lists" select="$layout"/></xsl:call-template>
      <xsl:if test="$mixed"><xsl:call-template name="unmatched-elsewhere"/></xsl:if>
    </th>
    <td class="number">
      <xsl:if test="not(CAGE)"><xsl:value-of select="$cage"/></xsl:if>
      <xsl:apply-templates select="CAGE" mode="compared"><xsl:with-param name="lists" select="$layout"/></xsl:apply-templates>
    </td>
    <td><xsl:apply-templates select="nsn" mode="compared"><xsl:with-param name="lists" select="$layout"/></xsl:apply-templates></td>
    <td class="wide">
      <div class="indented">
        <xsl:if test="indenture > 0">
          <span class="dots" role="img" aria-label="Indenture {indenture}">
            <xsl:value-of select="substring('••••••••', 1, indenture)"/>
            <xsl:if test="indenture > 8"><xsl:value-of select="indenture"/></xsl:if>
          </span>
        </xsl:if>
        <div>
          <xsl:variable name="names" select="set:distinct($ipb[$cage or not($ipb/CAGE != $ipb/CAGE)]/nomenclature[normalize-space()])"/>
          <xsl:choose>
            <!-- A manual's description has the name in it. An engineering list's is only a remark. -->
            <xsl:when test="description and (@printed = 1 or starts-with(description, $names))"><xsl:apply-templates select="description"/></xsl:when>
            <xsl:otherwise>
              <xsl:for-each select="$names"><xsl:if test="position() > 1"> / </xsl:if><xsl:value-of select="."/></xsl:for-each>
              <xsl:apply-templates select="description" mode="under"/>
            </xsl:otherwise>
          </xsl:choose>
          <!-- The first line under a part names it, unless the dots do since that part is in this list. -->
          <xsl:if test="@printed = 1 and indenture > 0 and generate-id() = generate-id(key('siblings', concat(@list, '&#9;', next_higher))[1])">
            <xsl:apply-templates mode="parts" select="next_higher[*[not(key('line-in-list', concat(../../@list, '&#9;', part_number, '&#9;', CAGE)))]]"/>
          </xsl:if>
          <xsl:apply-templates select="kit | make_from" mode="parts"/>
        </div>
      </div>
    </td>
    <td class="quantity">
      <xsl:apply-templates select="units" mode="compared"><xsl:with-param name="lists" select="$layout"/></xsl:apply-templates>
      <xsl:apply-templates select="unit_of_measure" mode="compared"><xsl:with-param name="lists" select="$layout"/></xsl:apply-templates>
      <xsl:if test="$mixed"><xsl:apply-templates select="units[normalize-space()]" mode="elsewhere"/></xsl:if>
    </td>
    <td class="models"><xsl:apply-templates select="figure.use_on_code[normalize-space()]" mode="compared"><xsl:with-param name="lists" select="$layout"/></xsl:apply-templates></td>
    <td class="number"><xsl:apply-templates select="smr_code" mode="compared"><xsl:with-param name="lists" select="$layout"/></xsl:apply-templates></td>
    <td><xsl:for-each select="self::*[@printed = 1 and not(indenture > 0)]/next_higher/*"><xsl:if test="position() > 1">, </xsl:if><xsl:apply-templates select="."/></xsl:for-each></td>
    <td><xsl:value-of select="normalize-space(section)"/></td>
    <td><xsl:value-of select="normalize-space(sheet)"/></td>
    <td><xsl:for-each select="parts_list_id[normalize-space()]"><xsl:call-template name="document"/></xsl:for-each></td>
    <td class="place"><xsl:value-of select="page"/></td>
    <td class="place"><xsl:value-of select="line"/></td>
  </xsl:template>

  <!-- A figure and an assembly's own list are drawn apart, and compared through the next higher part. -->
  <xsl:template name="unmatched-elsewhere">
    <xsl:variable name="other" select="1 - @printed"/>
    <xsl:if test="next_higher/*[not($parts) or (. | ../..)[contains($parts, concat('&#10;', part_number, '&#10;'))]]
        [key('holds', concat($other, part_number, '&#9;', CAGE))]
        [not(key('holds-part', concat($other, part_number, '&#9;', CAGE, '&#9;', ../../part_number)))]">
      <div class="differs">≠ Not in every list</div>
    </xsl:if>
  </xsl:template>

  <xsl:template match="units" mode="elsewhere">
    <xsl:variable name="units" select="."/>
    <xsl:for-each select="../next_higher/*">
      <xsl:variable name="use" select="concat(part_number, '&#9;', CAGE, '&#9;', ../../part_number)"/>
      <xsl:for-each select="$units">
        <xsl:call-template name="differences">
          <xsl:with-param name="own" select="key('holds-part', concat(../@printed, $use))/../../units[../@list = current()/../@list]"/>
          <xsl:with-param name="others" select="key('holds-part', concat(1 - ../@printed, $use))/../../units"/>
        </xsl:call-template>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="unit_of_measure"><xsl:value-of select="concat(' ', .)"/></xsl:template>
  <xsl:template match="kit" mode="label">In kit</xsl:template>

  <!-- Army manuals end a description with its usable-on codes, which have a column of their own here. -->
  <xsl:template match="figure/description">
    <xsl:variable name="codes" select="translate(substring-after(., 'UOC:'), ',. ', '')"/>
    <xsl:choose>
      <xsl:when test="$codes and $codes = translate(../figure.use_on_code, ', ', '')"><xsl:value-of select="substring-before(., 'UOC:')"/></xsl:when>
      <xsl:otherwise><xsl:value-of select="."/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Usable-on codes -->

  <xsl:template match="figure.use_on_code">
    <xsl:variable name="count" select="string-length() - string-length(translate(., ',', '')) + 1"/>
    <xsl:choose>
      <xsl:when test="$count &lt; 4"><xsl:call-template name="codes-with-models"/></xsl:when>
      <xsl:otherwise>
        <details>
          <summary><xsl:value-of select="$count"/> codes</summary>
          <xsl:choose>
            <xsl:when test="$short"><xsl:call-template name="codes-with-models"/></xsl:when>
            <xsl:otherwise><xsl:call-template name="spaced-codes"/></xsl:otherwise>
          </xsl:choose>
        </details>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="codes-with-models">
    <xsl:variable name="line" select=".."/>
    <xsl:for-each select="str:tokenize(., ',')">
      <xsl:variable name="code" select="normalize-space()"/>
      <div>
        <span class="code"><xsl:value-of select="$code"/></span>
        <xsl:for-each select="$line">
          <xsl:for-each select="set:distinct(key('models', concat(@manual, '&#9;', $code))/definition)">
            <xsl:text> </xsl:text>
            <span class="meaning"><xsl:if test="position() > 1">/ </xsl:if><xsl:value-of select="."/></span>
          </xsl:for-each>
        </xsl:for-each>
      </div>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="models">
    <xsl:param name="codes"/>
    <xsl:param name="lines"/>
    <xsl:variable name="all">
      <xsl:for-each select="set:distinct($lines/figure.use_on_code)"><xsl:value-of select="concat(',', translate(normalize-space(), ' ', ''), ',')"/></xsl:for-each>
    </xsl:variable>
    <xsl:variable name="given" select="string($all)"/>
    <xsl:variable name="used" select="$codes[not($lines[1]) or contains($given, concat(',', translate(normalize-space(code), ' ', ''), ','))]"/>
    <xsl:if test="$used">
      <div class="legend">
        <p>Usable-on codes</p>
        <xsl:call-template name="model-list"><xsl:with-param name="codes" select="$used"/></xsl:call-template>
      </div>
    </xsl:if>
    <xsl:if test="count($used) &lt; count($codes)">
      <details class="unused">
        <summary>Usable-on codes that no line here has</summary>
        <div class="legend"><xsl:call-template name="model-list"><xsl:with-param name="codes" select="set:difference($codes, $used)"/></xsl:call-template></div>
      </details>
    </xsl:if>
  </xsl:template>

  <xsl:template name="model-list">
    <xsl:param name="codes"/>
    <xsl:variable name="first" select="$codes[1]"/>
    <xsl:variable name="host" select="$first[not($codes[string(stated_by) != string($first/stated_by) or string(distribution) != string($first/distribution)])]"/>
    <dl class="columns">
      <xsl:for-each select="$codes">
        <div>
          <dt class="code"><xsl:value-of select="code"/></dt>
          <dd><xsl:value-of select="definition"/><xsl:call-template name="other-source"><xsl:with-param name="host" select="$host"/></xsl:call-template></dd>
        </div>
      </xsl:for-each>
    </dl>
    <xsl:for-each select="$host"><span><xsl:call-template name="source"/></span></xsl:for-each>
  </xsl:template>

  <!-- The numerical index -->

  <xsl:template name="index">
    <xsl:param name="rows"/>
    <xsl:if test="$rows">
      <h3><xsl:choose><xsl:when test="normalize-space()">Numerical index</xsl:when><xsl:otherwise>Parts</xsl:otherwise></xsl:choose></h3>
      <xsl:call-template name="table">
        <xsl:with-param name="rows" select="$rows"/>
        <xsl:with-param name="label">Numerical index</xsl:with-param>
        <xsl:with-param name="columns">
          <th>Part number</th><th>CAGE</th><th>NSN</th><th class="wide">Nomenclature</th><th>Figures</th><th>TCTO</th><th shared="yes">Issue date</th>
        </xsl:with-param>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template match="ipb" mode="cells">
    <xsl:call-template name="about"><xsl:with-param name="key" select="concat(part_number, '&#9;', CAGE)"/></xsl:call-template>
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="part_number"/></xsl:call-template>
    <th scope="row"><xsl:for-each select="part_number"><xsl:call-template name="part-number"><xsl:with-param name="cage" select="../CAGE"/></xsl:call-template></xsl:for-each></th>
    <td class="number"><xsl:apply-templates select="CAGE"/></td>
    <td><xsl:apply-templates select="nsn"/></td>
    <td class="wide">
      <xsl:apply-templates select="nomenclature"/>
      <xsl:if test="normalize-space(concat(Name, Address))">
        <div class="aside"><xsl:value-of select="Name"/><xsl:if test="normalize-space(Name) and normalize-space(Address)">, </xsl:if><xsl:value-of select="Address"/></div>
      </xsl:if>
    </td>
    <td>
      <xsl:for-each select="set:distinct(key('lines-of-part', concat(@manual, '&#9;', part_number))[@printed = 1][not(CAGE) or CAGE = current()/CAGE]
          [not(stated_by) or stated_by/* = current()/stated_by/*]/figure_index)">
        <xsl:if test="position() > 1">, </xsl:if><xsl:value-of select="normalize-space()"/>
      </xsl:for-each>
    </td>
    <td><xsl:for-each select="TCTO_number[normalize-space()]"><xsl:call-template name="document"/></xsl:for-each></td>
    <td class="date"><xsl:apply-templates select="Issue_date"/></td>
  </xsl:template>
</xsl:stylesheet>
