<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="ISSN 8946-8321"/>
  <holdingsStatement-4 dateOfReport-7="1983-10-17T00:00:00" publicationType-8="3" unionCatShelfMark-9="QD.C454L55" numberOfTopBibParts-13="2" numberOfCopies-14="1" unionCatCompletenessDesignator-15="0" unionCatAcqDesignator-16="5" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN">
      <subLocation-35 institutionOrSiteId-27="Chem" locationName-28="Chem"/>
    </holdingsSiteLocation-6>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="ISSN 8946-8321/XXX/Chem/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" numberOfChildBibParts-49="9" childCompletenessDesig-53="0" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="0"/>
        <bibPartReproductionInfo-117 servicePolicy-109="0"/>
        <childEnumChronSummary-50>
          <childEnumChronSummaryStructured-51>
            <primaryEnum-87>
              <startingEnum-89 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="1"/>
              <startingChron-90 chronLevel-96="1" chronCaption-97="(year)" specificChronology-98="1973"/>
              <endingEnum-91 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="9"/>
              <endingChron-92 chronLevel-96="1" chronCaption-97="(year)" specificChronology-98="1982"/>
            </primaryEnum-87>
          </childEnumChronSummaryStructured-51>
        </childEnumChronSummary-50>
      </bibView-11>
      <bibView-11 targetBibPartId-40="ISSN 8946-8321/XXX/Chem/d-ta" typeofUnitDesignator-42="d" physicalFormDesignator-44="ta" numberOfChildBibParts-49="2" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="0"/>
        <bibPartReproductionInfo-117 servicePolicy-109="0"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="v.1(1973/1974),v.2(1974/1975)"/>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="0"/>
    <unionCatReproductionInfo-20 servicePolicy-109="0"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
