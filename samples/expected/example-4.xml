<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="021-78909"/>
  <holdingsStatement-4 dateOfReport-7="1988-08-06T00:00:00" publicationType-8="2" unionCatShelfMark-9="8330.162.11" numberOfTopBibParts-13="1" numberOfCopies-14="1" unionCatCompletenessDesignator-15="1" unionCatAcqDesignator-16="0" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN">
      <subLocation-35 institutionOrSiteId-27="SQ" locationName-28="SQ"/>
    </holdingsSiteLocation-6>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="021-78909/XXX/SQ/c-ta-Supplement" typeofUnitDesignator-42="c" unitName-43="Supplement" physicalFormDesignator-44="ta" bibPartNotes-54="v.1-v.27: Bound in 26 volumes" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="1"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="v.1-v.28:pt.2,v.29:pt.1-v.29:pt.3"/>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="2"/>
    <unionCatReproductionInfo-20 servicePolicy-109="1"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
