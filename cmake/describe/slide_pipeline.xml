<?xml version="1.0" encoding="ISO-8859-1"?>
<!-- The nodes and edges of slide.toppas. scripts/generate.sh adds the parameters. -->
<PARAMETERS version="1.7.0">
  <NODE name="info">
    <ITEM name="version" value="2.6.0" type="string"/>
    <ITEM name="num_vertices" value="9" type="int"/>
    <ITEM name="num_edges" value="9" type="int"/>
    <ITEM name="description" value="&lt;![CDATA[Node 1 takes one slide, node 2 its map, and node 3 the clinical table.]]&gt;" type="string"/>
  </NODE>
  <NODE name="vertices">
    <NODE name="0">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="input file list" type="string"/>
      <ITEMLIST name="file_names" type="string"/>
      <ITEM name="x_pos" value="-240" type="double"/>
      <ITEM name="y_pos" value="-320" type="double"/>
    </NODE>
    <NODE name="1">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="input file list" type="string"/>
      <ITEMLIST name="file_names" type="string"/>
      <ITEM name="x_pos" value="0" type="double"/>
      <ITEM name="y_pos" value="-320" type="double"/>
    </NODE>
    <NODE name="2">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="input file list" type="string"/>
      <ITEMLIST name="file_names" type="string"/>
      <ITEM name="x_pos" value="240" type="double"/>
      <ITEM name="y_pos" value="-320" type="double"/>
    </NODE>
    <NODE name="3">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="tool" type="string"/>
      <ITEM name="tool_name" value="MultiPFALabels" type="string"/>
      <ITEM name="tool_type" value="" type="string"/>
      <NODE name="parameters"/>
      <ITEM name="x_pos" value="0" type="double"/>
      <ITEM name="y_pos" value="-160" type="double"/>
    </NODE>
    <NODE name="4">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="merger" type="string"/>
      <ITEM name="round_based" value="false" type="string"/>
      <ITEM name="x_pos" value="120" type="double"/>
      <ITEM name="y_pos" value="0" type="double"/>
    </NODE>
    <NODE name="5">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="tool" type="string"/>
      <ITEM name="tool_name" value="MultiPFA" type="string"/>
      <ITEM name="tool_type" value="" type="string"/>
      <NODE name="parameters"/>
      <ITEM name="x_pos" value="-240" type="double"/>
      <ITEM name="y_pos" value="160" type="double"/>
    </NODE>
    <NODE name="6">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="output file list" type="string"/>
      <ITEM name="output_folder_name" value="markers" type="string"/>
      <ITEM name="x_pos" value="-340" type="double"/>
      <ITEM name="y_pos" value="340" type="double"/>
    </NODE>
    <NODE name="7">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="output file list" type="string"/>
      <ITEM name="output_folder_name" value="report" type="string"/>
      <ITEM name="x_pos" value="-140" type="double"/>
      <ITEM name="y_pos" value="340" type="double"/>
    </NODE>
    <NODE name="8">
      <ITEM name="recycle_output" value="false" type="string"/>
      <ITEM name="toppas_type" value="output file list" type="string"/>
      <ITEM name="output_folder_name" value="slide" type="string"/>
      <ITEM name="x_pos" value="-100" type="double"/>
      <ITEM name="y_pos" value="0" type="double"/>
    </NODE>
  </NODE>
  <NODE name="edges">
    <NODE name="0">
      <NODE name="source/target"><ITEM name="" value="0/3" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="in" type="string"/></NODE>
    </NODE>
    <NODE name="1">
      <NODE name="source/target"><ITEM name="" value="1/3" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="in_map" type="string"/></NODE>
    </NODE>
    <NODE name="2">
      <NODE name="source/target"><ITEM name="" value="3/4" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="out" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
    </NODE>
    <NODE name="3">
      <NODE name="source/target"><ITEM name="" value="2/4" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
    </NODE>
    <NODE name="4">
      <NODE name="source/target"><ITEM name="" value="0/5" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="in" type="string"/></NODE>
    </NODE>
    <NODE name="5">
      <NODE name="source/target"><ITEM name="" value="4/5" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="in_labels" type="string"/></NODE>
    </NODE>
    <NODE name="6">
      <NODE name="source/target"><ITEM name="" value="5/6" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="out_molecules" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
    </NODE>
    <NODE name="7">
      <NODE name="source/target"><ITEM name="" value="5/7" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="out_report" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
    </NODE>
    <NODE name="8">
      <NODE name="source/target"><ITEM name="" value="3/8" type="string"/></NODE>
      <NODE name="source_out_param"><ITEM name="" value="out_report" type="string"/></NODE>
      <NODE name="target_in_param"><ITEM name="" value="__no_name__" type="string"/></NODE>
    </NODE>
  </NODE>
</PARAMETERS>
