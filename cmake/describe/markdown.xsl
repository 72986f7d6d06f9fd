<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>

  <xsl:template match="/tool">
## <xsl:value-of select="@name"/>
<xsl:value-of select="concat('&#10;&#10;', description)"/>

| Option | Values | Default | Meaning |
|---|---|---|---|
<xsl:for-each select="$options">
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
