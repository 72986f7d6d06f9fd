<?xml version="1.0" encoding="UTF-8"?>
<!-- From a CTD, one line for each thing that a user's workflow can rely on. Later releases may only add lines. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:str="http://exslt.org/strings">
  <xsl:import href="../../cmake/describe/common.xsl"/>
  <xsl:output method="text"/>

  <xsl:template match="/tool">
    <xsl:for-each select="$options">
      <xsl:variable name="option"><xsl:value-of select="/tool/@name"/> -<xsl:apply-templates select="." mode="name"/></xsl:variable>
      <xsl:value-of select="concat($option, ' ', name(), ' ', @type, ' [')"/>
      <xsl:apply-templates select="." mode="default"/>
      <xsl:text>]&#10;</xsl:text>
      <xsl:for-each select="str:tokenize(concat(@restrictions, @supported_formats), ',')">
        <xsl:value-of select="concat($option, ' takes ', ., '&#10;')"/>
      </xsl:for-each>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
