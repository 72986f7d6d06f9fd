#pragma once

#include <string_view>

/// Small sound inputs, for the tests and as seeds for the fuzzers.
namespace multipfa::test {

inline constexpr std::string_view kSampleFasta =
    ">sp|P1|ONE first protein\nMSAMPLERVATVS\nLPRAGCDEFK\n"
    ">TWO\nggggkvatvslpr*\n"
    ">DECOY_ONE\nAAAAKAVTVSLPR\n";

inline constexpr std::string_view kSampleIdXml = R"xml(<?xml version="1.0" encoding="UTF-8"?>
<IdXML version="1.5">
 <SearchParameters id="SP_0" db="" db_version="" mass_type="monoisotopic" charges="" precursor_peak_tolerance="0" peak_mass_tolerance="0"/>
 <IdentificationRun date="2020-01-01T00:00:00" search_engine="" search_engine_version="" search_parameters_ref="SP_0">
  <ProteinIdentification score_type="" higher_score_better="true">
   <ProteinHit id="PH_0" accession="A&amp;B" score="0" sequence=""/>
   <ProteinHit id="PH_1" accession="TWO" score="0" sequence=""/>
  </ProteinIdentification>
  <PeptideIdentification score_type="q-value" higher_score_better="false">
   <PeptideHit score="0.5" sequence="AVTVSLPR" charge="2" protein_refs="PH_0"/>
   <PeptideHit score="0.01" sequence="VATVSLPR" charge="2" protein_refs="PH_0 PH_1"/>
  </PeptideIdentification>
  <PeptideIdentification score_type="q-value" higher_score_better="false">
   <PeptideHit score="0.01" sequence="SAM(Oxidation)PLER" charge="2" protein_refs="PH_0"/>
  </PeptideIdentification>
  <PeptideIdentification score_type="q-value" higher_score_better="false">
   <PeptideHit score="0.01" sequence="TAVVSLPR" charge="2" protein_refs="PH_1">
    <UserParam type="string" name="target_decoy" value="decoy"/>
   </PeptideHit>
  </PeptideIdentification>
 </IdentificationRun>
</IdXML>
)xml";

inline constexpr std::string_view kSampleMassTable =
    "name\tmz\tformula\tmass\tsequence\tadduct\n"
    "PC 34:1\t\tC42H82NO8P\t\t\t\n"
    "standard\t1296.6848\t\t\t\t\n"
    "glucose\t\t\t180.06339\t\t[2M+Na]+\n"
    "bradykinin\t\t\t\tRPPGFSPFR\tM+2H;2+\n";

}  // namespace multipfa::test
