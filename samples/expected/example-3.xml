<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="841-1728"/>
  <holdingsStatement-4 dateOfReport-7="1992-07-12T00:00:00" publicationType-8="2" unionCatShelfMark-9="155.444" numberOfTopBibParts-13="1" numberOfCopies-14="1" unionCatCompletenessDesignator-15="2" unionCatAcqDesignator-16="0" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN">
      <subLocation-35 institutionOrSiteId-27="Art Library" locationName-28="Art Library"/>
    </holdingsSiteLocation-6>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="841-1728/XXX/Art Library/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" numberOfChildBibParts-49="3" childCompletenessDesig-53="2" bibPartNotes-54="v.16-v.17: Pages 356-382 of v.17 lacking" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="1"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="v.14,v.16-v.17"/>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="1"/>
    <unionCatReproductionInfo-20 servicePolicy-109="2"/>
  </holdingsStatement-4>
  <holdingsStatement-4 dateOfReport-7="1992-07-12T00:00:00" publicationType-8="2" unionCatShelfMark-9="155.444" numberOfTopBibParts-13="1" numberOfCopies-14="1" unionCatCompletenessDesignator-15="0" unionCatAcqDesignator-16="0" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN">
      <subLocation-35 institutionOrSiteId-27="Journalism" locationName-28="Journalism"/>
    </holdingsSiteLocation-6>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="841-1728/XXX/Journalism/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" childCompletenessDesig-53="0" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="1"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="1"/>
    <unionCatReproductionInfo-20 servicePolicy-109="2"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
