<?xml version="1.0" encoding="UTF-8"?>
<!-- What the stylesheets share. Each turns a tool's CTD into another description. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">

  <!-- The tool's own options, without those that every TOPP tool has. -->
  <xsl:variable name="options" select="/tool/PARAMETERS/NODE/NODE//*[self::ITEM or self::ITEMLIST]
    [not(parent::NODE/@name = '1' and contains(' log debug threads no_progress force test ', concat(' ', @name, ' ')))]"/>

  <xsl:template match="*" mode="name">
    <xsl:if test="../@name != '1'"><xsl:value-of select="../@name"/>:</xsl:if>
    <xsl:value-of select="@name"/>
  </xsl:template>

  <xsl:template match="*" mode="values">
    <xsl:variable name="low" select="substring-before(@restrictions, ':')"/>
    <xsl:variable name="high" select="substring-after(@restrictions, ':')"/>
    <xsl:choose>
      <xsl:when test="@type = 'bool'">flag</xsl:when>
      <xsl:when test="@supported_formats">
        <xsl:text>file</xsl:text>
        <xsl:if test="self::ITEMLIST">s</xsl:if>
        <xsl:value-of select="concat(': ', translate(@supported_formats, ',*', ' '))"/>
      </xsl:when>
      <xsl:when test="@type = 'string' and @restrictions">
        <xsl:value-of select="concat('one of: ', translate(@restrictions, ',', ' '))"/>
      </xsl:when>
      <xsl:otherwise>
        <xsl:choose>
          <xsl:when test="@type = 'string'">text</xsl:when>
          <xsl:when test="@type = 'int'">whole number</xsl:when>
          <xsl:otherwise>number</xsl:otherwise>
        </xsl:choose>
        <xsl:if test="self::ITEMLIST">s</xsl:if>
        <xsl:if test="$low"> from <xsl:value-of select="number($low)"/></xsl:if>
        <xsl:if test="$high"> to <xsl:value-of select="number($high)"/></xsl:if>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="*" mode="default">
    <xsl:choose>
      <xsl:when test="@required = 'true'">required</xsl:when>
      <xsl:when test="self::ITEM and @type = 'double'"><xsl:value-of select="number(@value)"/></xsl:when>
      <xsl:when test="@type != 'bool'">
        <xsl:for-each select="@value | LISTITEM/@value">
          <xsl:if test="position() > 1"><xsl:text> </xsl:text></xsl:if>
          <xsl:value-of select="."/>
        </xsl:for-each>
      </xsl:when>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="replace">
    <xsl:param name="text"/>
    <xsl:param name="old"/>
    <xsl:param name="new"/>
    <xsl:choose>
      <xsl:when test="contains($text, $old)">
        <xsl:value-of select="concat(substring-before($text, $old), $new)"/>
        <xsl:call-template name="replace">
          <xsl:with-param name="text" select="substring-after($text, $old)"/>
          <xsl:with-param name="old" select="$old"/>
          <xsl:with-param name="new" select="$new"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>
</xsl:stylesheet>
