<?xml version="1.0" encoding="UTF-8"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:import href="common.xsl"/>
  <xsl:output method="text" encoding="UTF-8"/>

  <xsl:template match="/tool">.TH <xsl:value-of select="@name"/> 1 "" "MultiPFA <xsl:value-of select="@version"/>"
.SH NAME
<xsl:value-of select="@name"/> \- <xsl:value-of select="description"/>
.SH SYNOPSIS
.B <xsl:value-of select="@name"/>
.I options
.SH OPTIONS
<xsl:for-each select="$options">.TP
.B \-<xsl:apply-templates select="." mode="name"/>
<xsl:variable name="default"><xsl:apply-templates select="." mode="default"/></xsl:variable>
\&amp;<xsl:value-of select="@description"/>
(<xsl:apply-templates select="." mode="values"/>
<xsl:if test="$default != ''">; <xsl:if test="@required != 'true'">default </xsl:if><xsl:value-of select="$default"/></xsl:if>)
</xsl:for-each>.PP
The options of all TOPP tools apply too, such as \-ini, \-write_ini, \-write_ctd and \-threads (0: all cores).
.SH EXIT STATUS
0 success, 1 input not found, 2 unreadable, 3 corrupt, 4 empty, 5 cannot write, 6 illegal parameter,
7 missing parameter, 10 not the expected format, 11 inputs that do not fit together, 12 internal error.
.SH SEE ALSO
The manual in share/doc/multipfa.
</xsl:template>
</xsl:stylesheet>
