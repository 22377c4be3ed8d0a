<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="b1042"/>
  <holdingsStatement-4 dateOfReport-7="2026-09-14T00:00:00" publicationType-8="3" unionCatShelfMark-9="GC96 .E88" numberOfTopBibParts-13="2" numberOfCopies-14="1" unionCatCompletenessDesignator-15="2" unionCatAcqDesignator-16="4" unionCatRetentionDesignator-17="8" holdingsNotes-25="Latest issue on display">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX">
      <subLocation-35 institutionOrSiteId-27="SCI" locationName-28="SCI"/>
    </holdingsSiteLocation-6>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="b1042/XXX/SCI/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" childCompletenessDesig-53="2" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="1"/>
        <bibPartReproductionInfo-117 servicePolicy-109="1"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="v.1(2005)-v.8(2012),v.11:no.1(2015:Spring)-v.14:no.2(2018:Summer),v.17(2021)-"/>
      </bibView-11>
      <bibView-11 targetBibPartId-40="b1042/XXX/SCI/d-ta" typeofUnitDesignator-42="d" physicalFormDesignator-44="ta" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="1"/>
        <bibPartReproductionInfo-117 servicePolicy-109="1"/>
        <childEnumChronSummary-50>
          <childEnumChronSummaryStructured-51>
            <primaryEnum-87>
              <startingEnum-89 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="1/10"/>
              <startingChron-90 chronLevel-96="1" chronCaption-97="(year)" specificChronology-98="2005/2014"/>
              <endingEnum-91 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="1/10"/>
              <endingChron-92 chronLevel-96="1" chronCaption-97="(year)" specificChronology-98="2005/2014"/>
            </primaryEnum-87>
          </childEnumChronSummaryStructured-51>
        </childEnumChronSummary-50>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="1"/>
    <unionCatReproductionInfo-20 servicePolicy-109="1"/>
  </holdingsStatement-4>
  <holdingsStatement-4 dateOfReport-7="2024-03-02T00:00:00" publicationType-8="3" unionCatShelfMark-9="Film 212" numberOfTopBibParts-13="1" numberOfCopies-14="1" unionCatCompletenessDesignator-15="2" unionCatAcqDesignator-16="5" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX">
      <subLocation-35 institutionOrSiteId-27="STORE" locationName-28="STORE"/>
    </holdingsSiteLocation-6>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="b1042/XXX/STORE/a-hd" typeofUnitDesignator-42="a" physicalFormDesignator-44="hd" numberOfChildBibParts-49="9" childCompletenessDesig-53="2" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="1"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="v.1(2005)-5(2009), 9(2013)-12(2016)"/>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="2"/>
    <unionCatReproductionInfo-20 servicePolicy-109="1"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
