<?xml version="1.0" encoding="UTF-8"?>
<!-- What every view's stylesheet shares. A stylesheet imports this one, sets $view, and writes a
     template for its root element in mode "view". Fields are drawn in the default mode.

     libxslt copies a node-set each time that a variable is read, and takes quadratic time to unite two
     large ones. So nothing that runs once per record reads a large variable or uses | on one.

     substring(TEXT, 1 div TEST) is XPath 1.0 for "TEXT if TEST, or else nothing". -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:exsl="http://exslt.org/common" xmlns:set="http://exslt.org/sets"
    xmlns:str="http://exslt.org/strings" xmlns:pdml="urn:pdml:xslt"
    exclude-result-prefixes="exsl set str pdml">
  <xsl:output method="html" encoding="UTF-8" indent="no"/>

  <!-- "yes" where numbers can link to the portal's pages. -->
  <xsl:param name="links" select="''"/>
  <!-- The part numbers to highlight, each between two line feeds. -->
  <xsl:param name="parts" select="''"/>
  <!-- The serial to highlight. -->
  <xsl:param name="serial" select="''"/>

  <xsl:variable name="view" select="''"/>

  <!-- The frame -->

  <xsl:variable name="first-marking" select="string(/*/*[1]/distribution | /*/*[1]/dist)"/>
  <xsl:variable name="one-marking"
      select="$first-marking and not(/*/*[not(distribution = $first-marking or dist = $first-marking)])"/>

  <xsl:template match="/">
    <div class="view {$view}">
      <xsl:choose>
        <xsl:when test="*/*">
          <xsl:call-template name="markings"/>
          <xsl:apply-templates select="*" mode="view"/>
        </xsl:when>
        <xsl:otherwise><p class="notice">There are no records in this view.</p></xsl:otherwise>
      </xsl:choose>
    </div>
  </xsl:template>

  <xsl:template name="markings">
    <xsl:variable name="used"
        select="set:distinct(/*/*/distribution[normalize-space()]) | set:distinct(/*/*/dist[normalize-space()])"/>
    <xsl:if test="$used">
      <p class="markings">
        <xsl:if test="not($one-marking)">Each record shows its own distribution statement, if it has one. </xsl:if>
        <xsl:for-each select="set:distinct($used)">
          <span>
            <xsl:text>Distribution </xsl:text>
            <xsl:call-template name="code"><xsl:with-param name="list" select="'distribution'"/></xsl:call-template>
          </span>
          <xsl:text> </xsl:text>
        </xsl:for-each>
      </p>
    </xsl:if>
  </xsl:template>

  <!-- Who says so -->

  <!-- The current record's sites, and its marking unless the whole document shares one. -->
  <xsl:template name="source">
    <xsl:apply-templates select="stated_by"/>
    <xsl:if test="not($one-marking)"><xsl:call-template name="marking"/></xsl:if>
  </xsl:template>

  <!-- The same, for a record drawn inside $host: silent where the host has said it already. -->
  <xsl:template name="other-source">
    <xsl:param name="host" select="/.."/>
    <xsl:if test="normalize-space(stated_by) != normalize-space($host/stated_by) or string(distribution) != string($host/distribution | $host/dist)">
      <xsl:text> </xsl:text>
      <xsl:call-template name="source"/>
    </xsl:if>
  </xsl:template>

  <!-- The sites of several records, and their markings likewise. -->
  <xsl:template name="sources">
    <xsl:param name="of"/>
    <xsl:for-each select="set:distinct($of/stated_by/*)">
      <xsl:sort select="not(. = ../../master_site)"/>
      <xsl:sort/>
      <xsl:call-template name="site"/>
    </xsl:for-each>
    <xsl:for-each select="set:distinct($of[not($one-marking)]/distribution)/..">
      <xsl:sort select="distribution"/>
      <xsl:call-template name="marking"/>
    </xsl:for-each>
  </xsl:template>

  <xsl:template name="marking">
    <xsl:for-each select="(distribution | dist)[normalize-space()]">
      <span class="marking">Distribution <xsl:value-of select="."/></span>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="stated_by">
    <xsl:for-each select="*"><xsl:call-template name="site"/></xsl:for-each>
  </xsl:template>

  <!-- One of a record's sites, and whether that holds the master or a copy. -->
  <xsl:template name="site">
    <span class="site">
      <xsl:value-of select="."/>
      <xsl:if test="normalize-space(../../master_site)"><xsl:text> </xsl:text></xsl:if>
      <xsl:choose>
        <xsl:when test=". = ../../master_site"><span class="standing master">master</span></xsl:when>
        <xsl:when test="normalize-space(../../master_site)">
          <span class="standing copy" title="The master is at {../../master_site}">copy</span>
        </xsl:when>
      </xsl:choose>
    </span>
    <xsl:text> </xsl:text>
  </xsl:template>

  <!-- Fields. Each draws nothing when it is empty. -->

  <xsl:template match="*"><xsl:value-of select="normalize-space()"/></xsl:template>

  <xsl:template match="nsn" name="nsn">
    <xsl:call-template name="link"><xsl:with-param name="to" select="'/lookup?q='"/></xsl:call-template>
  </xsl:template>

  <xsl:template name="serial">
    <xsl:call-template name="link"><xsl:with-param name="to" select="'/lookup?q='"/></xsl:call-template>
  </xsl:template>

  <xsl:template match="technical_order_number" name="document">
    <xsl:param name="cage" select="''"/>
    <xsl:call-template name="link"><xsl:with-param name="to" select="'/document?number='"/></xsl:call-template>
    <xsl:call-template name="issuer"><xsl:with-param name="cage" select="$cage"/></xsl:call-template>
  </xsl:template>

  <!-- A part number, for tables that give its CAGE code a column. -->
  <xsl:template name="part-number">
    <xsl:param name="cage" select="''"/>
    <xsl:variable name="issuer" select="str:encode-uri(normalize-space($cage), true())"/>
    <xsl:call-template name="link">
      <xsl:with-param name="to" select="concat('/item?', substring(concat('cage=', $issuer, '&amp;'), 1 div boolean($issuer)), 'part=')"/>
    </xsl:call-template>
  </xsl:template>

  <!-- A part number with its CAGE code beside it. -->
  <xsl:template name="part">
    <xsl:param name="cage" select="''"/>
    <xsl:call-template name="part-number"><xsl:with-param name="cage" select="$cage"/></xsl:call-template>
    <xsl:call-template name="issuer"><xsl:with-param name="cage" select="$cage"/></xsl:call-template>
  </xsl:template>

  <xsl:template name="issuer">
    <xsl:param name="cage"/>
    <xsl:if test="normalize-space($cage)">
      <xsl:text> </xsl:text>
      <span class="cage">CAGE <xsl:value-of select="normalize-space($cage)"/></span>
    </xsl:if>
  </xsl:template>

  <xsl:template name="link">
    <xsl:param name="to"/>
    <xsl:choose>
      <xsl:when test="not(normalize-space())"/>
      <xsl:when test="$links = 'yes'">
        <!-- Runs of spaces inside a number are part of it. -->
        <a class="number" href="{$to}{str:encode-uri(., true())}"><xsl:value-of select="."/></a>
      </xsl:when>
      <xsl:otherwise><span class="number"><xsl:value-of select="."/></span></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="*" mode="number" name="number">
    <xsl:if test="normalize-space()"><span class="number"><xsl:value-of select="."/></span></xsl:if>
  </xsl:template>

  <!-- An exact decimal with its thousands marked. It is never read as a floating-point number. -->
  <xsl:template name="amount">
    <xsl:param name="currency" select="''"/>
    <xsl:variable name="text" select="normalize-space()"/>
    <xsl:variable name="sign" select="substring('-', 1 div starts-with($text, '-'))"/>
    <xsl:variable name="whole" select="substring(substring-before(concat($text, '.'), '.'), string-length($sign) + 1)"/>
    <xsl:choose>
      <xsl:when test="translate($whole, '0123456789', '') or string-length($whole) > 60"><xsl:value-of select="$text"/></xsl:when>
      <xsl:otherwise>
        <xsl:value-of select="$sign"/>
        <xsl:call-template name="thousands"><xsl:with-param name="digits" select="$whole"/></xsl:call-template>
        <xsl:value-of select="substring($text, string-length($sign) + string-length($whole) + 1)"/>
      </xsl:otherwise>
    </xsl:choose>
    <xsl:if test="normalize-space($currency)"><xsl:value-of select="concat('&#160;', normalize-space($currency))"/></xsl:if>
  </xsl:template>

  <xsl:template name="thousands">
    <xsl:param name="digits"/>
    <xsl:variable name="rest" select="string-length($digits) - 3"/>
    <xsl:if test="$rest > 0">
      <xsl:call-template name="thousands"><xsl:with-param name="digits" select="substring($digits, 1, $rest)"/></xsl:call-template>
      <xsl:text>,</xsl:text>
    </xsl:if>
    <xsl:value-of select="substring($digits, $rest + 1)"/>
  </xsl:template>

  <!-- Codes -->

  <xsl:template name="meaning">
    <xsl:param name="list"/>
    <xsl:param name="code" select="."/>
    <xsl:if test="function-available('pdml:meaning')">
      <xsl:value-of select="pdml:meaning(string($list), normalize-space($code))"/>
    </xsl:if>
  </xsl:template>

  <!-- A code with its meaning beside it. -->
  <xsl:template name="code">
    <xsl:param name="list"/>
    <xsl:param name="code" select="."/>
    <xsl:if test="normalize-space($code)">
      <xsl:variable name="meaning">
        <xsl:call-template name="meaning">
          <xsl:with-param name="list" select="$list"/>
          <xsl:with-param name="code" select="$code"/>
        </xsl:call-template>
      </xsl:variable>
      <xsl:choose>
        <xsl:when test="not(string($meaning))"><span class="code"><xsl:value-of select="$code"/></span></xsl:when>
        <xsl:when test="$list = 'yes or no'"><xsl:value-of select="$meaning"/></xsl:when>
        <xsl:otherwise>
          <span class="code"><xsl:value-of select="$code"/></span>
          <xsl:text> </xsl:text>
          <span class="meaning"><xsl:value-of select="$meaning"/></span>
        </xsl:otherwise>
      </xsl:choose>
    </xsl:if>
  </xsl:template>

  <!-- The meanings of the fields in $codes, each once. Nothing, if none is known. -->
  <xsl:template name="legend">
    <xsl:param name="list"/>
    <xsl:param name="codes"/>
    <xsl:param name="title" select="$list"/>
    <xsl:variable name="entries">
      <xsl:for-each select="set:distinct($codes)[normalize-space()]">
        <xsl:sort/>
        <xsl:variable name="meaning">
          <xsl:call-template name="meaning"><xsl:with-param name="list" select="$list"/></xsl:call-template>
        </xsl:variable>
        <xsl:if test="string($meaning)">
          <div><dt class="code"><xsl:value-of select="."/></dt><dd><xsl:value-of select="$meaning"/></dd></div>
        </xsl:if>
      </xsl:for-each>
    </xsl:variable>
    <xsl:if test="string($entries)">
      <div class="legend">
        <p><xsl:value-of select="$title"/></p>
        <dl><xsl:copy-of select="$entries"/></dl>
      </div>
    </xsl:if>
  </xsl:template>

  <!-- Labelled fields. The label is the field's name unless a template in mode "label" gives another. -->

  <xsl:template match="*" mode="label">
    <xsl:value-of select="translate(substring(name(), 1, 1), 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ')"/>
    <xsl:value-of select="translate(substring(name(), 2), '_', ' ')"/>
  </xsl:template>
  <xsl:template match="nsn" mode="label">NSN</xsl:template>

  <!-- An entry of a dl. -->
  <xsl:template match="*" mode="fact">
    <xsl:if test="normalize-space()">
      <dt><xsl:apply-templates select="." mode="label"/></dt>
      <dd><xsl:apply-templates select="."/></dd>
    </xsl:if>
  </xsl:template>

  <!-- A box of a title block, which is a dl of class "title-block". -->
  <xsl:template match="*" mode="box">
    <xsl:if test="normalize-space()"><div><xsl:apply-templates select="." mode="fact"/></div></xsl:if>
  </xsl:template>

  <!-- The current record's source, as an entry of a dl. -->
  <xsl:template name="source-fact">
    <xsl:variable name="source"><xsl:call-template name="source"/></xsl:variable>
    <xsl:if test="string($source)">
      <dt><xsl:choose><xsl:when test="stated_by">Stated by</xsl:when><xsl:otherwise>Marking</xsl:otherwise></xsl:choose></dt>
      <dd><xsl:copy-of select="$source"/></dd>
    </xsl:if>
  </xsl:template>

  <xsl:template name="source-box">
    <xsl:variable name="fact"><xsl:call-template name="source-fact"/></xsl:variable>
    <xsl:if test="string($fact)"><div><xsl:copy-of select="$fact"/></div></xsl:if>
  </xsl:template>

  <!-- What several $records say of one thing, as a dl. Each value of the $fields, which are names with
       spaces between, comes once, and names its sites unless they are those of all the records. -->
  <xsl:template name="statements">
    <xsl:param name="records"/>
    <xsl:param name="fields"/>
    <xsl:param name="class" select="'title-block'"/>
    <xsl:variable name="all"><xsl:call-template name="sources"><xsl:with-param name="of" select="$records"/></xsl:call-template></xsl:variable>
    <xsl:variable name="mastered" select="$records[master_site = stated_by/*]"/>
    <xsl:variable name="entries">
      <xsl:for-each select="str:tokenize($fields)">
        <xsl:variable name="values" select="$records/*[name() = current()][normalize-space()]"/>
        <xsl:if test="$values">
          <div>
            <dt><xsl:apply-templates select="$values[1]" mode="label"/></dt>
            <xsl:for-each select="set:distinct($values)">
              <xsl:sort select="not(. = $mastered/*[name() = name(current())])"/>
              <xsl:variable name="own"><xsl:call-template name="sources"><xsl:with-param name="of" select="$values[. = current()]/.."/></xsl:call-template></xsl:variable>
              <dd>
                <xsl:apply-templates select="."/>
                <xsl:if test="string($own) != string($all)"><xsl:text> </xsl:text><xsl:copy-of select="$own"/></xsl:if>
              </dd>
            </xsl:for-each>
          </div>
        </xsl:if>
      </xsl:for-each>
      <xsl:if test="string($all)">
        <div>
          <dt><xsl:choose><xsl:when test="$records/stated_by">Stated by</xsl:when><xsl:otherwise>Marking</xsl:otherwise></xsl:choose></dt>
          <dd><xsl:copy-of select="$all"/></dd>
        </div>
      </xsl:if>
    </xsl:variable>
    <xsl:if test="string($entries)"><dl class="{$class}"><xsl:copy-of select="$entries"/></dl></xsl:if>
  </xsl:template>

  <!-- A small line under a cell's main value, with a label and without. -->
  <xsl:template match="*" mode="aside">
    <xsl:if test="normalize-space()">
      <div class="aside"><xsl:apply-templates select="." mode="label"/><xsl:text> </xsl:text><xsl:apply-templates select="."/></div>
    </xsl:if>
  </xsl:template>

  <xsl:template match="*" mode="under">
    <xsl:if test="normalize-space()"><div class="aside"><xsl:apply-templates select="."/></div></xsl:if>
  </xsl:template>

  <!-- Tables -->

  <!-- A table of $rows. $columns holds a th for each cell that a row's template in mode "cells" draws.
       A column with no text is dropped. One marked shared="yes" that reads the same in every row is
       said once, above the table. A last column, always shared, says who stated the row.
       Neighbouring rows that begin by calling "about" with one key are ruled as one. -->
  <xsl:template name="table">
    <xsl:param name="rows"/>
    <xsl:param name="columns"/>
    <xsl:param name="label"/>
    <!-- Handed on to the rows' template, for records that are drawn in more than one way. -->
    <xsl:param name="layout" select="''"/>
    <!-- False where a heading has named the sites already. -->
    <xsl:param name="sites" select="true()"/>
    <xsl:param name="class" select="''"/>
    <xsl:if test="$rows">
      <xsl:variable name="head">
        <xsl:copy-of select="$columns"/>
        <th shared="yes">
          <xsl:choose><xsl:when test="$sites and $rows/stated_by">Stated by</xsl:when><xsl:otherwise>Marking</xsl:otherwise></xsl:choose>
        </th>
      </xsl:variable>
      <xsl:variable name="drawn">
        <xsl:for-each select="$rows">
          <tr>
            <xsl:apply-templates select="." mode="cells"><xsl:with-param name="layout" select="$layout"/></xsl:apply-templates>
            <td>
              <xsl:if test="$sites"><xsl:apply-templates select="stated_by"/></xsl:if>
              <xsl:if test="not($one-marking)"><xsl:call-template name="marking"/></xsl:if>
            </td>
          </tr>
        </xsl:for-each>
      </xsl:variable>
      <xsl:variable name="heads" select="exsl:node-set($head)/th"/>
      <xsl:variable name="body" select="exsl:node-set($drawn)"/>
      <!-- A letter a column: k to keep it, s to say it once, d to drop it. -->
      <xsl:variable name="letters">
        <xsl:for-each select="$heads">
          <xsl:variable name="column" select="position()"/>
          <xsl:variable name="first" select="normalize-space($body/tr[1]/*[$column])"/>
          <xsl:choose>
            <xsl:when test="$first and not(@shared)">k</xsl:when>
            <xsl:when test="$body/tr[normalize-space(*[$column]) != $first][1]">k</xsl:when>
            <xsl:when test="$first">s</xsl:when>
            <xsl:otherwise>d</xsl:otherwise>
          </xsl:choose>
        </xsl:for-each>
      </xsl:variable>
      <xsl:variable name="plan" select="string($letters)"/>
      <xsl:if test="contains($plan, 's')">
        <dl class="shared">
          <xsl:for-each select="$heads">
            <xsl:variable name="column" select="position()"/>
            <xsl:if test="substring($plan, $column, 1) = 's'">
              <div><dt><xsl:value-of select="."/></dt><dd><xsl:copy-of select="$body/tr[1]/*[$column]/node()"/></dd></div>
            </xsl:if>
          </xsl:for-each>
        </dl>
      </xsl:if>
      <xsl:if test="contains($plan, 'k')">
        <div class="{normalize-space(concat('scroll ', $class))}" tabindex="0" role="group" aria-label="{normalize-space($label)}">
          <table>
            <caption class="visually-hidden"><xsl:value-of select="$label"/></caption>
            <thead>
              <tr>
                <xsl:for-each select="$heads[substring($plan, position(), 1) = 'k']">
                  <th scope="col"><xsl:copy-of select="@class | node()"/></th>
                </xsl:for-each>
              </tr>
            </thead>
            <tbody>
              <xsl:for-each select="$body/tr">
                <tr>
                  <xsl:copy-of select="@*[name() != 'about']"/>
                  <xsl:if test="@about and @about = preceding-sibling::tr[1]/@about">
                    <xsl:attribute name="class"><xsl:value-of select="normalize-space(concat(@class, ' again'))"/></xsl:attribute>
                  </xsl:if>
                  <xsl:copy-of select="*[substring($plan, position(), 1) = 'k']"/>
                </tr>
              </xsl:for-each>
            </tbody>
          </table>
        </div>
      </xsl:if>
    </xsl:if>
  </xsl:template>

  <xsl:template name="about">
    <xsl:param name="key"/>
    <xsl:attribute name="about"><xsl:value-of select="$key"/></xsl:attribute>
  </xsl:template>

  <!-- A table under a heading of its own. Nothing, if there are no rows. -->
  <xsl:template name="section">
    <xsl:param name="rows"/>
    <xsl:param name="title"/>
    <xsl:param name="columns"/>
    <xsl:param name="class" select="''"/>
    <xsl:if test="$rows">
      <h2><xsl:value-of select="$title"/></h2>
      <xsl:call-template name="table">
        <xsl:with-param name="rows" select="$rows"/>
        <xsl:with-param name="label" select="$title"/>
        <xsl:with-param name="columns" select="$columns"/>
        <xsl:with-param name="class" select="$class"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- Highlights the element being drawn if $part is one of $parts. Call it before any content. -->
  <xsl:template name="highlight">
    <xsl:param name="part"/>
    <xsl:if test="string($part) and contains($parts, concat('&#10;', $part, '&#10;'))"><xsl:call-template name="current"/></xsl:if>
  </xsl:template>

  <xsl:template name="current">
    <xsl:attribute name="class">current</xsl:attribute>
    <xsl:attribute name="aria-current">true</xsl:attribute>
  </xsl:template>

  <!-- "1 line", "2 lines". -->
  <xsl:template name="count">
    <xsl:param name="of"/>
    <xsl:param name="noun"/>
    <xsl:value-of select="concat(count($of), ' ', $noun, substring('s', 1 div (count($of) != 1)))"/>
  </xsl:template>

  <xsl:include href="lists.xsl"/>
</xsl:stylesheet>
