<?xml version="1.0" encoding="UTF-8"?>
<!-- Configuration records: what is installed where, what has changed, and the property book. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings" exclude-result-prefixes="exsl set str">
  <xsl:import href="common.xsl"/>
  <xsl:variable name="view" select="'dip3'"/>

  <xsl:key name="holdings" match="/*/asset" use="concat(part_number, '&#9;', cage_code, '&#9;', nsn)"/>
  <xsl:key name="units" match="/*/asset" use="serial_number"/>
  <xsl:key name="items" match="/*/item" use="part_number"/>

  <xsl:template match="/*" mode="view">
    <xsl:variable name="chosen" select="asset[$serial and serial_number = $serial]"/>
    <xsl:if test="$chosen">
      <h2>Serial <span class="number"><xsl:value-of select="$serial"/></span></h2>
      <div class="cards"><xsl:apply-templates select="$chosen"/></div>
    </xsl:if>
    <xsl:call-template name="log">
      <xsl:with-param name="rows" select="installation[not(removed)]"/>
      <xsl:with-param name="title">Installed units</xsl:with-param>
      <xsl:with-param name="columns"><th>Serial</th><th>Item</th><th>Installed in</th><th>Position</th><th>Installed</th><th>Removed</th><th>Reason</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="log">
      <xsl:with-param name="rows" select="installation[removed]"/>
      <xsl:with-param name="title">Removals</xsl:with-param>
      <xsl:with-param name="columns"><th>Serial</th><th>Item</th><th>Removed from</th><th>Position</th><th>Installed</th><th>Removed</th><th>Reason</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="log">
      <xsl:with-param name="rows" select="replacement"/>
      <xsl:with-param name="title">Replacements</xsl:with-param>
      <xsl:with-param name="columns"><th>Date</th><th>Taken out</th><th>Put in</th><th>Reason</th><th>Kit</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="log">
      <xsl:with-param name="rows" select="change"/>
      <xsl:with-param name="title">Changes</xsl:with-param>
      <xsl:with-param name="columns"><th class="wide">Change</th><th>Serial</th><th shared="yes">Item</th><th>Status</th><th>Incorporated</th></xsl:with-param>
    </xsl:call-template>
    <xsl:call-template name="log">
      <xsl:with-param name="rows" select="variance"/>
      <xsl:with-param name="title">Variances</xsl:with-param>
      <xsl:with-param name="columns"><th class="wide">Deviation or waiver</th><th>Serial</th><th shared="yes">Item</th><th>Class</th><th>Approved</th></xsl:with-param>
    </xsl:call-template>
    <xsl:if test="asset">
      <h2>Property book</h2>
      <xsl:for-each select="asset[generate-id() = generate-id(key('holdings', concat(part_number, '&#9;', cage_code, '&#9;', nsn))[1])]">
        <xsl:call-template name="holdings"/>
      </xsl:for-each>
      <xsl:call-template name="legend">
        <xsl:with-param name="list" select="'unit of issue'"/>
        <xsl:with-param name="title" select="'Units'"/>
        <xsl:with-param name="codes" select="asset/unit"/>
      </xsl:call-template>
      <xsl:call-template name="legend">
        <xsl:with-param name="list" select="'DEMIL code'"/>
        <xsl:with-param name="title" select="'DEMIL codes'"/>
        <xsl:with-param name="codes" select="asset/demil_code"/>
      </xsl:call-template>
      <xsl:call-template name="legend">
        <xsl:with-param name="list" select="'DEMIL integrity code'"/>
        <xsl:with-param name="title" select="'DEMIL integrity codes'"/>
        <xsl:with-param name="codes" select="asset/demil_integrity_code"/>
      </xsl:call-template>
    </xsl:if>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="item"/>
      <xsl:with-param name="title">Configuration items</xsl:with-param>
      <xsl:with-param name="columns">
        <th>Part</th><th>NSN</th><th>Name</th><th>Status</th><th>Tracked by</th><th>Traceable</th><th>Defined by</th>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <!-- A long table scrolls under its own headings, so that what follows it stays in reach. -->
  <xsl:template name="log">
    <xsl:param name="rows"/>
    <xsl:param name="title"/>
    <xsl:param name="columns"/>
    <xsl:call-template name="section">
      <xsl:with-param name="rows" select="$rows"/>
      <xsl:with-param name="title" select="$title"/>
      <xsl:with-param name="columns" select="$columns"/>
      <xsl:with-param name="class" select="substring('long', 1 div boolean($rows[26]))"/>
    </xsl:call-template>
  </xsl:template>

  <!-- Units -->

  <xsl:template match="serial_number | parent_serial_number | new_serial_number"><xsl:call-template name="serial"/></xsl:template>
  <xsl:template match="parent_nsn | new_nsn"><xsl:call-template name="nsn"/></xsl:template>
  <xsl:template match="part_number"><xsl:call-template name="part"><xsl:with-param name="cage" select="../cage_code"/></xsl:call-template></xsl:template>
  <xsl:template match="parent_part_number"><xsl:call-template name="part"><xsl:with-param name="cage" select="../parent_cage_code"/></xsl:call-template></xsl:template>
  <xsl:template match="new_part_number"><xsl:call-template name="part"><xsl:with-param name="cage" select="../new_cage_code"/></xsl:call-template></xsl:template>
  <xsl:template match="document_number"><xsl:call-template name="document"><xsl:with-param name="cage" select="../document_cage_code"/></xsl:call-template></xsl:template>
  <xsl:template match="unit_cost"><xsl:call-template name="amount"><xsl:with-param name="currency" select="../currency"/></xsl:call-template></xsl:template>
  <xsl:template match="demil_code"><xsl:call-template name="code"><xsl:with-param name="list" select="'DEMIL code'"/></xsl:call-template></xsl:template>
  <xsl:template match="demil_integrity_code"><xsl:call-template name="code"><xsl:with-param name="list" select="'DEMIL integrity code'"/></xsl:call-template></xsl:template>

  <!-- The item that a unit is one of, from its part number field and its stock number field. -->
  <xsl:template name="item">
    <xsl:param name="fields" select="part_number | nsn"/>
    <xsl:for-each select="$fields"><xsl:text> </xsl:text><span class="whole"><xsl:apply-templates select="."/></span></xsl:for-each>
  </xsl:template>

  <xsl:template name="highlight-unit">
    <xsl:if test="$serial and (serial_number = $serial or new_serial_number = $serial)"><xsl:call-template name="current"/></xsl:if>
  </xsl:template>

  <xsl:template match="asset">
    <div class="card">
      <dl class="facts">
        <xsl:apply-templates select="*[not(self::cage_code or self::serial_number or self::currency or self::unit or self::distribution or self::stated_by or self::master_site)]" mode="fact"/>
        <xsl:call-template name="source-fact"/>
      </dl>
    </div>
  </xsl:template>

  <xsl:template match="quantity"><xsl:value-of select="normalize-space(concat(., ' ', ../unit))"/></xsl:template>
  <xsl:template match="manufacture_date" mode="label">Made</xsl:template>
  <xsl:template match="received_date" mode="label">Received</xsl:template>
  <xsl:template match="demil_code" mode="label">DEMIL code</xsl:template>
  <xsl:template match="demil_integrity_code" mode="label">DEMIL integrity</xsl:template>

  <!-- Tables -->

  <xsl:template match="item" mode="cells">
    <xsl:call-template name="highlight"><xsl:with-param name="part" select="part_number"/></xsl:call-template>
    <xsl:call-template name="about"><xsl:with-param name="key" select="concat(part_number, '&#9;', cage_code)"/></xsl:call-template>
    <th scope="row"><xsl:apply-templates select="part_number"/></th>
    <td><xsl:apply-templates select="nsn"/></td>
    <td><xsl:apply-templates select="name"/><xsl:apply-templates select="item_type" mode="under"/></td>
    <td><xsl:value-of select="status"/></td>
    <td><xsl:value-of select="tracking_type"/></td>
    <td><xsl:for-each select="traceable"><xsl:call-template name="code"><xsl:with-param name="list" select="'yes or no'"/></xsl:call-template></xsl:for-each></td>
    <td>
      <xsl:for-each select="defining_document"><xsl:call-template name="document"/></xsl:for-each>
      <xsl:call-template name="issuer"><xsl:with-param name="cage" select="defining_document_cage_code"/></xsl:call-template>
      <xsl:for-each select="defining_document_kind"><xsl:text> </xsl:text><span class="meaning"><xsl:value-of select="."/></span></xsl:for-each>
    </td>
  </xsl:template>

  <xsl:template match="installation" mode="cells">
    <xsl:call-template name="highlight-unit"/>
    <th scope="row">
      <xsl:apply-templates select="serial_number"/>
      <xsl:for-each select="lot_number"><div>Lot <span class="number"><xsl:value-of select="."/></span></div></xsl:for-each>
      <xsl:for-each select="quantity"><div class="aside">Quantity <xsl:value-of select="."/></div></xsl:for-each>
    </th>
    <td>
      <!-- The name that the same site gives the unit, or else its part. -->
      <xsl:variable name="unit" select="key('units', serial_number[normalize-space()])[part_number = current()/part_number and cage_code = current()/cage_code and nsn = current()/nsn]
          [not(stated_by) or stated_by/* = current()/stated_by/*]/name"/>
      <xsl:apply-templates select="$unit[1] | key('items', part_number[normalize-space()])[not($unit)][cage_code = current()/cage_code]
          [not(stated_by) or stated_by/* = current()/stated_by/*][1]/name"/>
      <div class="aside"><xsl:call-template name="item"/></div>
    </td>
    <td>
      <xsl:apply-templates select="parent_serial_number"/>
      <div class="aside"><xsl:call-template name="item"><xsl:with-param name="fields" select="parent_part_number | parent_nsn"/></xsl:call-template></div>
    </td>
    <td><xsl:value-of select="position"/></td>
    <td class="date"><xsl:value-of select="installed"/></td>
    <td class="date"><xsl:value-of select="removed"/></td>
    <td><xsl:value-of select="reason"/></td>
  </xsl:template>

  <xsl:template match="replacement" mode="cells">
    <xsl:call-template name="highlight-unit"/>
    <td class="date"><xsl:value-of select="date"/></td>
    <th scope="row"><xsl:apply-templates select="serial_number"/><div class="aside"><xsl:call-template name="item"/></div></th>
    <td>
      <xsl:apply-templates select="new_serial_number"/>
      <div class="aside"><xsl:call-template name="item"><xsl:with-param name="fields" select="new_part_number | new_nsn"/></xsl:call-template></div>
    </td>
    <td><xsl:value-of select="reason"/></td>
    <td><xsl:for-each select="kit_number"><xsl:call-template name="part"/></xsl:for-each></td>
  </xsl:template>

  <xsl:template match="change | variance" mode="cells">
    <xsl:call-template name="highlight-unit"/>
    <th scope="row" class="wide"><xsl:apply-templates select="document_number"/><xsl:for-each select="title"><div><xsl:value-of select="."/></div></xsl:for-each></th>
    <td>
      <xsl:apply-templates select="serial_number"/>
      <xsl:if test="serial_from or serial_to">
        <div><xsl:call-template name="range"><xsl:with-param name="from" select="serial_from"/><xsl:with-param name="to" select="serial_to"/></xsl:call-template></div>
      </xsl:if>
    </td>
    <td><xsl:call-template name="item"/></td>
    <td>
      <span>
        <xsl:if test="starts-with(incorporation_status, 'required') or urgency = 'critical'"><xsl:attribute name="class">tag caution</xsl:attribute></xsl:if>
        <xsl:value-of select="incorporation_status | urgency"/>
      </span>
      <xsl:if test="as_of"><xsl:text> </xsl:text><span class="meaning">as of <xsl:value-of select="as_of"/></span></xsl:if>
    </td>
    <td class="date"><xsl:value-of select="date"/></td>
  </xsl:template>

  <!-- The property book's lines for one item. Lines are counted; quantities are not added, since two
       sites may list the same unit. -->
  <xsl:template name="holdings">
    <xsl:variable name="lines" select="key('holdings', concat(part_number, '&#9;', cage_code, '&#9;', nsn))"/>
    <xsl:variable name="first-name" select="string(name)"/>
    <xsl:variable name="name" select="string(name[not($lines[not(name = $first-name)])])"/>
    <h3>
      <xsl:call-template name="item"/>
      <xsl:if test="not(normalize-space(concat(part_number, nsn)))">No part or stock number</xsl:if>
      <xsl:value-of select="concat(' ', $name, ' ')"/>
      <span class="meaning whole"><xsl:call-template name="count"><xsl:with-param name="of" select="$lines"/><xsl:with-param name="noun" select="'line'"/></xsl:call-template></span>
    </h3>
    <xsl:call-template name="table">
      <xsl:with-param name="rows" select="$lines"/>
      <xsl:with-param name="label" select="concat('Property book for ', part_number, ' ', nsn)"/>
      <xsl:with-param name="class" select="substring('long', 1 div boolean($lines[26]))"/>
      <xsl:with-param name="layout" select="not($name)"/>
      <xsl:with-param name="columns">
        <th>Serial</th><th>Lot</th><th>Name</th><th shared="yes" class="quantity">Quantity</th><th>Status</th><th>Holder</th><th>Location</th>
        <th>Property number</th><th>Made</th><th>Received</th><th shared="yes" class="quantity">Unit cost</th>
        <th shared="yes">DEMIL code</th><th shared="yes">DEMIL integrity</th><th shared="yes">As of</th>
      </xsl:with-param>
    </xsl:call-template>
  </xsl:template>

  <!-- $layout is true where the lines' names differ. -->
  <xsl:template match="asset" mode="cells">
    <xsl:param name="layout"/>
    <xsl:call-template name="highlight-unit"/>
    <th scope="row"><xsl:apply-templates select="serial_number"/></th>
    <td class="number"><xsl:value-of select="lot_number"/></td>
    <td><xsl:value-of select="name[$layout]"/></td>
    <td class="quantity"><xsl:value-of select="normalize-space(concat(quantity, ' ', unit))"/></td>
    <td><xsl:value-of select="status"/></td>
    <td><xsl:value-of select="holder"/></td>
    <td><xsl:value-of select="location"/></td>
    <td class="number"><xsl:value-of select="property_number"/></td>
    <td class="date"><xsl:value-of select="manufacture_date"/></td>
    <td class="date"><xsl:value-of select="received_date"/></td>
    <td class="quantity"><xsl:apply-templates select="unit_cost"/><xsl:value-of select="currency[not(../unit_cost)]"/></td>
    <td><xsl:value-of select="demil_code"/></td>
    <td><xsl:value-of select="demil_integrity_code"/></td>
    <td class="date"><xsl:value-of select="as_of"/></td>
  </xsl:template>
</xsl:stylesheet>
