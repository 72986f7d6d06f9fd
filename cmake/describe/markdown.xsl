<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>
  <!-- The CTD of the tool that is described first. What another has in common with it is only named. -->
  <xsl:param name="first"/>
  <xsl:variable name="told" select="document($first)/tool[@name != current()/tool/@name]//*[self::ITEM or self::ITEMLIST]"/>

  <xsl:template match="/tool">
    <xsl:variable name="same" select="$options[@description = $told/@description and @name = $told/@name]"/>
## <xsl:value-of select="@name"/>
<xsl:value-of select="concat('&#10;&#10;', description)"/>
<xsl:for-each select="$same">
      <xsl:if test="position() = 1"> As for <xsl:value-of select="$told/ancestor::tool/@name"/>:</xsl:if>
      <xsl:text> `-</xsl:text><xsl:apply-templates select="." mode="name"/>
      <xsl:value-of select="concat('`', substring(',.', 1 + (position() = last()), 1))"/>
    </xsl:for-each>

| Option | Values | Default | Meaning |
|---|---|---|---|
<xsl:for-each select="$options[count(. | $same) > count($same)]">
      <xsl:text>| `-</xsl:text><xsl:apply-templates select="." mode="name"/>
      <xsl:text>` | </xsl:text><xsl:apply-templates select="." mode="values"/>
      <xsl:text> | </xsl:text><xsl:apply-templates select="." mode="default"/>
      <xsl:text> | </xsl:text>
      <xsl:call-template name="replace">
        <xsl:with-param name="text" select="@description"/>
        <xsl:with-param name="old">|</xsl:with-param>
        <xsl:with-param name="new">\|</xsl:with-param>
      </xsl:call-template>
      <xsl:text> |&#10;</xsl:text>
    </xsl:for-each>
  </xsl:template>
</xsl:stylesheet>
