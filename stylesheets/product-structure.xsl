<?xml version="1.0" encoding="UTF-8"?>
<!-- The engineer's view: the item, what it holds, where it is used, and what may stand in for it. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="exsl set str">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'product-structure'"/>

  <xsl:key name="products" match="/*/product" use="product_identifier"/>
  <xsl:key name="uses" match="/*/product_relationship[@use]" use="@use"/>

  <xsl:template match="/*" mode="view">
    <xsl:variable name="own">
      <records>
        <xsl:for-each select="product[contains($parts, concat('&#10;', product_identifier, '&#10;'))]">
          <!-- Three fields name the defining document, and are compared as one. -->
          <product><xsl:copy-of select="*"/><definition><xsl:copy-of select="design_document | design_document_cage_code | design_document_type"/></definition></product>
        </xsl:for-each>
      </records>
    </xsl:variable>
    <xsl:variable name="subjects" select="exsl:node-set($own)/*/*"/>
    <xsl:if test="$subjects">
      <h2>Design</h2>
      <div class="cards">
        <xsl:for-each select="$subjects">
          <xsl:variable name="records" select="key('products', product_identifier)[string(cage_code) = string(current()/cage_code)]"/>
          <xsl:if test="generate-id() = generate-id($records)"><xsl:call-template name="design"><xsl:with-param name="records" select="$records"/></xsl:call-template></xsl:if>
        </xsl:for-each>
      </div>
    </xsl:if>
    <xsl:variable name="copy">
      <xsl:call-template name="by-site">
        <xsl:with-param name="records"><records><xsl:copy-of select="product"/><xsl:apply-templates select="product_relationship" mode="copy"/></records></xsl:with-param>
      </xsl:call-template>
    </xsl:variable>
    <xsl:for-each select="exsl:node-set($copy)/*">
      <xsl:if test="product_relationship[@use]">
        <h2>Where it is used</h2>
        <xsl:call-template name="table">
          <xsl:with-param name="rows" select="set:distinct(product_relationship/@use)/.."/>
          <xsl:with-param name="label">Where it is used</xsl:with-param>
          <xsl:with-param name="layout" select="'use'"/>
          <xsl:with-param name="columns">
            <th>Assembly</th><th shared="yes">Part</th><th class="callout">Find no.</th><th class="quantity">Quantity</th>
            <th>Effectivity</th><th>Remarks</th><th>Listed in</th><th class="place">Line</th>
          </xsl:with-param>
        </xsl:call-template>
        <xsl:if test="set:distinct(product_relationship/@use)[2]"><p class="aside">Each row is one list’s statement. Two rows may describe the same use.</p></xsl:if>
      </xsl:if>
      <!-- An assembly of which only the item's own lines came has been shown in full above. -->
      <xsl:for-each select="set:distinct(product_relationship[not(@use)]/@group)/..">
        <section>
          <h2><xsl:if test="normalize-space(relating_product)">Parts of </xsl:if><xsl:call-template name="assembly"/></h2>
          <xsl:for-each select="key('group', @group)[1]">
            <xsl:call-template name="lists"><xsl:with-param name="of" select="'assembly'"/></xsl:call-template>
          </xsl:for-each>
        </section>
      </xsl:for-each>
    </xsl:for-each>
    <xsl:call-template name="legend">
      <xsl:with-param name="list" select="'quantity'"/>
      <xsl:with-param name="title" select="'Quantities'"/>
      <xsl:with-param name="codes" select="product_relationship/quantity"/>
    </xsl:call-template>
    <xsl:call-template name="legend">
      <xsl:with-param name="list" select="'unit of issue'"/>
      <xsl:with-param name="title" select="'Units'"/>
      <xsl:with-param name="codes" select="product_relationship/unit"/>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="product_variant"/>
      <xsl:with-param name="title">Revisions and variants</xsl:with-param>
      <xsl:with-param name="columns"><th shared="yes">Of part</th><th>Revision</th><th>Variant</th><th class="wide">Description</th><th>In effect</th><th>Status</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="product_parameter"/>
      <xsl:with-param name="title">Parameters</xsl:with-param>
      <xsl:with-param name="columns">
        <th shared="yes">Of part</th><th shared="yes">Revision</th><th>Parameter</th><th class="wide">Description</th><th>Values</th><th>Default</th>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="product_constraint"/>
      <xsl:with-param name="title">Constraints</xsl:with-param>
      <xsl:with-param name="columns"><th shared="yes">Of part</th><th shared="yes">Revision</th><th>Must hold</th><th class="wide">In words</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="part_usage_relationship"/>
      <xsl:with-param name="title">Interfaces, substitutes and alternates</xsl:with-param>
      <xsl:with-param name="columns">
        <th>Part</th><th>In assembly</th><th>Mates with</th><th>Substitute</th><th>Alternate</th><th shared="yes">Structure</th>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="part_relationship"/>
      <xsl:with-param name="title">Related parts</xsl:with-param>
      <xsl:with-param name="columns"><th>Part</th><th>Relation</th><th>Related part</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="related_design_document"/>
      <xsl:with-param name="title">Design documents</xsl:with-param>
      <xsl:with-param name="columns">
        <th shared="yes">For part</th><th>Document</th><th>Rev</th><th class="wide">Title</th><th>Role</th><th>Drawing</th><th class="callout">Find no.</th>
      </xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="product[not(contains($parts, concat('&#10;', product_identifier, '&#10;')))]"/>
      <xsl:with-param name="title">Index of parts</xsl:with-param>
      <xsl:with-param name="columns">
        <th>Part number</th><th>CAGE</th><th>Rev</th><th class="wide">Name</th><th>NSN</th><th>Defined by</th><th shared="yes">Status</th>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <!-- Parts -->

  <xsl:template name="design">
    <xsl:param name="records"/>
    <div class="card">
      <h3><xsl:apply-templates select="product_identifier"/></h3>
      <xsl:call-template name="statements">
        <xsl:with-param name="records" select="$records"/>
        <xsl:with-param name="fields" select="'product_name product_description product_design_version nsn status material definition'"/>
        <xsl:with-param name="class" select="'facts'"/>
      </xsl:call-template>
    </div>
  </xsl:template>

  <xsl:template match="product" mode="cells">
    <xsl:call-template name="about"><xsl:with-param name="key" select="concat(product_identifier, '&#9;', cage_code)"/></xsl:call-template>
    <th scope="row"><xsl:for-each select="product_identifier"><xsl:call-template name="part-number"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template></xsl:for-each></th>
    <td class="number"><xsl:value-of select="cage_code"/></td>
    <td><xsl:apply-templates select="product_design_version"/></td>
    <td class="wide">
      <xsl:apply-templates select="product_name"/>
      <xsl:apply-templates select="product_description | material" mode="under"/>
    </td>
    <td><xsl:apply-templates select="nsn"/></td>
    <td><xsl:apply-templates select="design_document"/></td>
    <td><xsl:value-of select="status"/></td>
  </xsl:template>

  <xsl:template match="definition"><xsl:apply-templates select="design_document"/></xsl:template>
  <xsl:template match="definition" mode="label">Defined by</xsl:template>
  <xsl:template match="product_name" mode="label">Name</xsl:template>
  <xsl:template match="product_description" mode="label">Description</xsl:template>
  <xsl:template match="product_design_version" mode="label">Revision</xsl:template>

  <xsl:template match="product_identifier">
    <xsl:call-template name="part"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="design_document">
    <xsl:call-template name="document"><xsl:with-param name="cage" select="../design_document_cage_code"/></xsl:call-template>
    <xsl:for-each select="../design_document_type"><xsl:text> </xsl:text><span class="meaning"><xsl:value-of select="."/></span></xsl:for-each>
  </xsl:template>

  <!-- The current part number's name: that which the record's own site gives it, or else other sites', with those sites. -->
  <xsl:template name="name">
    <xsl:param name="cage"/>
    <xsl:variable name="all" select="key('products', .)[string(cage_code) = string($cage)][normalize-space(product_name)]"/>
    <xsl:variable name="own" select="$all[stated_by/* = current()/../stated_by/*]"/>
    <xsl:for-each select="set:distinct(($own | $all[not($own)])/product_name)">
      <xsl:if test="position() > 1"> / </xsl:if><xsl:value-of select="."/>
      <xsl:if test="not($own) and ../stated_by">
        <xsl:text> </xsl:text>
        <xsl:call-template name="sources"><xsl:with-param name="of" select="$all[product_name = current()]"/></xsl:call-template>
      </xsl:if>
    </xsl:for-each>
  </xsl:template>

  <!-- The current part number, with its revision and, beneath, its name. -->
  <xsl:template match="*" mode="named">
    <xsl:param name="cage"/>
    <xsl:param name="revision" select="''"/>
    <xsl:call-template name="part"><xsl:with-param name="cage" select="$cage"/></xsl:call-template>
    <xsl:if test="normalize-space($revision)"><xsl:text> </xsl:text><span class="cage">rev <xsl:value-of select="$revision"/></span></xsl:if>
    <xsl:variable name="name"><xsl:call-template name="name"><xsl:with-param name="cage" select="$cage"/></xsl:call-template></xsl:variable>
    <xsl:if test="string($name)"><div><xsl:copy-of select="$name"/></div></xsl:if>
  </xsl:template>

  <!-- Lists -->

  <xsl:template match="product_relationship" mode="copy">
    <xsl:variable name="above" select="key('products', relating_product[not(../relating_cage_code)])[not(stated_by) or stated_by/* = current()/stated_by/*]/cage_code"/>
    <xsl:variable name="below" select="key('products', related_product[not(../related_cage_code)])[not(stated_by) or stated_by/* = current()/stated_by/*]/cage_code"/>
    <xsl:variable name="cage" select="concat(relating_cage_code, $above[not(. != $above)])"/>
    <xsl:variable name="source" select="concat(parts_list_number, '&#9;', parts_list_cage_code, '&#9;', parts_list_revision, '&#9;', technical_order_number, '&#9;', figure_number)"/>
    <xsl:variable name="group" select="concat(relating_product, '&#9;', $cage, '&#9;', relating_variant, '&#9;', substring($source, 1 div (relating_product = '')))"/>
    <!-- Lines with one find number are alternatives in a manual, or where each says when it holds. -->
    <product_relationship above="{$cage}" below="{related_cage_code}{$below[not(. != $below)]}" group="{$group}"
        list="{$group}&#9;{$source}&#9;{relating_design_version}&#9;{normalize-space(stated_by)}" twin="{related_product}"
        callout="{normalize-space(self::*[technical_order_number or usable_on or serial_from or serial_to or effective_from or effective_to
            or lot or lot_from or lot_to or condition]/find_number)}">
      <xsl:if test="relating_product = ''"><xsl:attribute name="extract"/></xsl:if>
      <xsl:if test="contains($parts, concat('&#10;', related_product, '&#10;'))">
        <!-- One line of a manual comes once for each assembly under the callout above it. -->
        <xsl:attribute name="use">
          <xsl:if test="not(technical_order_number and line)"><xsl:value-of select="generate-id()"/></xsl:if>
          <xsl:for-each select="*[not(starts-with(name(), 'relating_'))]"><xsl:value-of select="concat(name(), '=', ., '&#9;')"/></xsl:for-each>
        </xsl:attribute>
      </xsl:if>
      <xsl:copy-of select="*"/>
    </product_relationship>
  </xsl:template>

  <xsl:template name="assembly">
    <xsl:if test="not(normalize-space(relating_product))">
      <xsl:choose>
        <xsl:when test="figure_number">Figure <xsl:value-of select="figure_number"/>, no assembly stated</xsl:when>
        <xsl:otherwise>Assembly not stated</xsl:otherwise>
      </xsl:choose>
    </xsl:if>
    <xsl:for-each select="relating_product">
      <xsl:call-template name="part"><xsl:with-param name="cage" select="../@above"/></xsl:call-template>
      <xsl:text> </xsl:text>
      <xsl:call-template name="name"><xsl:with-param name="cage" select="../@above"/></xsl:call-template>
    </xsl:for-each>
    <xsl:for-each select="relating_variant">, variant <xsl:value-of select="."/></xsl:for-each>
  </xsl:template>

  <xsl:template match="product_relationship" mode="list">
    <xsl:param name="lines"/>
    <xsl:param name="place"/>
    <xsl:param name="lists"/>
    <xsl:if test="$lists > 1">
      <h3><xsl:value-of select="concat('List ', $place, ' of ', $lists, ' ')"/><xsl:apply-templates select="stated_by"/></h3>
    </xsl:if>
    <xsl:call-template name="table">
      <xsl:with-param name="rows" select="$lines"/>
      <xsl:with-param name="label" select="concat('Parts of ', relating_product, ' ', stated_by)"/>
      <xsl:with-param name="layout" select="$lists"/>
      <xsl:with-param name="sites" select="$lists = 1"/>
      <xsl:with-param name="columns">
        <th class="callout">Find no.</th><th>Part number</th><th>CAGE</th><th>Rev</th><th class="wide">Name</th><th class="quantity">Quantity</th>
        <th>Effectivity</th><th class="place">Line</th><th shared="yes">Assembly revision</th><th shared="yes">Listed in</th>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="product_relationship" mode="cells">
    <xsl:param name="layout"/>
    <xsl:choose>
      <xsl:when test="$layout = 'use'"><xsl:call-template name="use"/></xsl:when>
      <xsl:otherwise><xsl:call-template name="line"><xsl:with-param name="lists" select="$layout"/></xsl:call-template></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="line">
    <xsl:param name="lists"/>
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="related_product"/></xsl:call-template>
    <xsl:call-template name="callout"><xsl:with-param name="number" select="find_number"/><xsl:with-param name="lists" select="$lists"/></xsl:call-template>
    <th scope="row">
      <xsl:for-each select="related_product"><xsl:call-template name="part-number"><xsl:with-param name="cage" select="../@below"/></xsl:call-template></xsl:for-each>
      <xsl:if test="condition and related_product = ''"><span class="muted">nothing</span></xsl:if>
      <xsl:call-template name="unmatched"><xsl:with-param name="lists" select="$lists"/></xsl:call-template>
    </th>
    <td class="number">
      <xsl:if test="not(related_cage_code)"><xsl:value-of select="@below"/></xsl:if>
      <xsl:apply-templates select="related_cage_code" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates>
    </td>
    <td><xsl:apply-templates select="related_design_version" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></td>
    <td class="wide">
      <xsl:variable name="name">
        <xsl:for-each select="related_product"><xsl:call-template name="name"><xsl:with-param name="cage" select="../@below"/></xsl:call-template></xsl:for-each>
      </xsl:variable>
      <xsl:call-template name="name-and-remarks"><xsl:with-param name="name" select="$name"/></xsl:call-template>
      <xsl:apply-templates select="reference_designator | related_variant | assignments" mode="aside"/>
    </td>
    <td class="quantity"><xsl:apply-templates select="quantity | unit" mode="compared"><xsl:with-param name="lists" select="$lists"/></xsl:apply-templates></td>
    <td class="models"><xsl:call-template name="effectivity"><xsl:with-param name="lists" select="$lists"/></xsl:call-template></td>
    <td class="place"><xsl:value-of select="line"/></td>
    <td><xsl:value-of select="relating_design_version"/></td>
    <td><xsl:call-template name="listed-in"/></td>
  </xsl:template>

  <xsl:template match="product_relationship" mode="assembly">
    <xsl:call-template name="assembly"/>
    <xsl:apply-templates select="relating_design_version" mode="aside"/>
  </xsl:template>

  <xsl:template name="use">
    <th scope="row"><xsl:call-template name="assemblies"><xsl:with-param name="lines" select="key('uses', @use)"/></xsl:call-template></th>
    <td>
      <xsl:for-each select="related_product"><xsl:call-template name="part"><xsl:with-param name="cage" select="../@below"/></xsl:call-template></xsl:for-each>
      <xsl:for-each select="related_design_version"><xsl:text> </xsl:text><span class="cage">rev <xsl:value-of select="."/></span></xsl:for-each>
    </td>
    <td class="callout"><xsl:value-of select="find_number"/></td>
    <td class="quantity"><xsl:apply-templates select="quantity | unit" mode="compared"><xsl:with-param name="lists" select="2"/></xsl:apply-templates></td>
    <td class="models"><xsl:call-template name="effectivity"/></td>
    <td><xsl:apply-templates select="remarks"/><xsl:apply-templates select="reference_designator | related_variant | assignments" mode="aside"/></td>
    <td><xsl:call-template name="listed-in"/></td>
    <td class="place"><xsl:value-of select="line"/></td>
  </xsl:template>

  <xsl:template match="relating_design_version" mode="label">Revision</xsl:template>
  <xsl:template match="unit"><xsl:value-of select="concat(' ', .)"/></xsl:template>

  <xsl:template name="listed-in">
    <xsl:for-each select="parts_list_number"><xsl:call-template name="document"/></xsl:for-each>
    <xsl:for-each select="parts_list_cage_code"><xsl:call-template name="issuer"><xsl:with-param name="cage" select="."/></xsl:call-template></xsl:for-each>
    <xsl:for-each select="parts_list_revision"><xsl:text> </xsl:text><span class="cage">rev <xsl:value-of select="."/></span></xsl:for-each>
    <xsl:if test="parts_list_number and technical_order_number">, </xsl:if>
    <xsl:apply-templates select="technical_order_number"/>
    <xsl:for-each select="figure_number"> figure&#160;<xsl:value-of select="."/></xsl:for-each>
  </xsl:template>

  <!-- Variants and configurable products -->

  <xsl:template name="defined">
    <td><xsl:apply-templates select="product_identifier"/></td>
    <td><xsl:value-of select="design_version"/></td>
  </xsl:template>

  <xsl:template match="product_variant" mode="cells">
    <xsl:call-template name="defined"/>
    <td><xsl:value-of select="variant"/></td>
    <td class="wide"><xsl:value-of select="variant_description"/></td>
    <td><xsl:call-template name="effectivity"/></td>
    <td><xsl:value-of select="status"/></td>
  </xsl:template>

  <xsl:template match="product_parameter" mode="cells">
    <xsl:call-template name="defined"/>
    <td><code><xsl:value-of select="parameter_name"/></code></td>
    <td class="wide"><xsl:value-of select="parameter_description"/></td>
    <td>
      <xsl:apply-templates select="allowed_value"/>
      <xsl:if test="minimum or maximum">
        <div><xsl:call-template name="range"><xsl:with-param name="from" select="minimum"/><xsl:with-param name="to" select="maximum"/></xsl:call-template></div>
      </xsl:if>
    </td>
    <td><xsl:value-of select="default_value"/></td>
  </xsl:template>

  <xsl:template match="product_constraint" mode="cells">
    <xsl:call-template name="defined"/>
    <td><code><xsl:value-of select="condition"/></code></td>
    <td class="wide"><xsl:value-of select="message"/></td>
  </xsl:template>

  <!-- Other links -->

  <xsl:template match="part_usage_relationship" mode="cells">
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="used_product_identifier"/></xsl:call-template>
    <th scope="row">
      <xsl:apply-templates select="used_product_identifier" mode="named"><xsl:with-param name="cage" select="used_cage_code"/></xsl:apply-templates>
      <xsl:apply-templates select="usage_description" mode="under"/>
    </th>
    <td>
      <xsl:apply-templates select="assembly_product_identifier" mode="named">
        <xsl:with-param name="cage" select="assembly_cage_code"/>
        <xsl:with-param name="revision" select="assembly_product_design_version"/>
      </xsl:apply-templates>
    </td>
    <td>
      <xsl:apply-templates select="interface_product_identifier" mode="named">
        <xsl:with-param name="cage" select="interface_cage_code"/>
        <xsl:with-param name="revision" select="interface_product_design_version"/>
      </xsl:apply-templates>
      <xsl:apply-templates select="interface_description" mode="under"/>
    </td>
    <td>
      <xsl:apply-templates select="substitute_product_identifier" mode="named">
        <xsl:with-param name="cage" select="substitute_cage_code"/>
        <xsl:with-param name="revision" select="substitute_product_design_version"/>
      </xsl:apply-templates>
      <xsl:apply-templates select="substitution_requirements | substitution_rank" mode="aside"/>
    </td>
    <td>
      <xsl:apply-templates select="alternate_product_identifier" mode="named">
        <xsl:with-param name="cage" select="alternate_cage_code"/>
        <xsl:with-param name="revision" select="alternate_product_design_version"/>
      </xsl:apply-templates>
      <xsl:apply-templates select="alternate_description" mode="under"/>
    </td>
    <td><xsl:apply-templates select="product_structure_context_name"/></td>
  </xsl:template>

  <xsl:template match="substitution_requirements" mode="label">Condition:</xsl:template>
  <xsl:template match="substitution_rank" mode="label">Choice</xsl:template>

  <xsl:template match="part_relationship" mode="cells">
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="related_product"/></xsl:call-template>
    <th scope="row">
      <xsl:apply-templates select="other_relating_product_identifier" mode="named">
        <xsl:with-param name="cage" select="relating_cage_code"/>
        <xsl:with-param name="revision" select="other_relating_product_design_version"/>
      </xsl:apply-templates>
    </th>
    <td>
      <xsl:apply-templates select="other_product_relationship_name"/>
      <xsl:apply-templates select="other_product_relationship_description" mode="under"/>
    </td>
    <td><xsl:apply-templates select="related_product" mode="named"><xsl:with-param name="cage" select="related_cage_code"/></xsl:apply-templates></td>
  </xsl:template>

  <xsl:template match="related_design_document" mode="cells">
    <td><xsl:apply-templates select="product_identifier"/></td>
    <th scope="row">
      <xsl:for-each select="design_document_number"><xsl:call-template name="document"><xsl:with-param name="cage" select="../document_cage_code"/></xsl:call-template></xsl:for-each>
      <xsl:apply-templates select="document_type" mode="under"/>
    </th>
    <td><xsl:value-of select="document_revision"/></td>
    <td class="wide">
      <xsl:apply-templates select="document_subject_name"/>
      <xsl:apply-templates select="document_subject_description" mode="under"/>
      <xsl:apply-templates select="design_version_description" mode="aside"/>
    </td>
    <td><xsl:value-of select="role"/></td>
    <td>
      <xsl:for-each select="design_drawing_number"><xsl:call-template name="document"><xsl:with-param name="cage" select="../drawing_cage_code"/></xsl:call-template></xsl:for-each>
      <xsl:apply-templates select="drawing_type" mode="under"/>
    </td>
    <td class="callout"><xsl:apply-templates select="find_number"/></td>
  </xsl:template>

  <xsl:template match="design_version_description" mode="label">Design version:</xsl:template>
</xsl:stylesheet>
