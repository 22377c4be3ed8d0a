<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="801-247897"/>
  <holdingsStatement-4 dateOfReport-7="1994-06-21T00:00:00" publicationType-8="1" numberOfTopBibParts-13="1" numberOfCopies-14="1" unionCatCompletenessDesignator-15="4" unionCatAcqDesignator-16="2" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN"/>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="801-247897/XXX/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" childCompletenessDesig-53="4" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="1"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="1"/>
    <unionCatReproductionInfo-20 servicePolicy-109="2"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
