<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="ISSN 0201-8654"/>
  <holdingsStatement-4 dateOfReport-7="1985-09-17T00:00:00" publicationType-8="3" numberOfTopBibParts-13="2" numberOfCopies-14="1" unionCatCompletenessDesignator-15="2" unionCatAcqDesignator-16="5" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN"/>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="ISSN 0201-8654/XXX/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" numberOfChildBibParts-49="10" childCompletenessDesig-53="2" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="0"/>
        <bibPartReproductionInfo-117 servicePolicy-109="0"/>
        <childEnumChronSummary-50>
          <childEnumChronSummaryStructured-51>
            <primaryEnum-87>
              <startingEnum-89 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="1"/>
              <endingEnum-91 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="10"/>
            </primaryEnum-87>
          </childEnumChronSummaryStructured-51>
        </childEnumChronSummary-50>
      </bibView-11>
      <bibView-11 targetBibPartId-40="ISSN 0201-8654/XXX/a-hh" typeofUnitDesignator-42="a" physicalFormDesignator-44="hh" numberOfChildBibParts-49="7" childCompletenessDesig-53="3" bibPartNotes-54="v.11-v.17: May be incomplete" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="0"/>
        <bibPartReproductionInfo-117 servicePolicy-109="0"/>
        <childEnumChronSummary-50>
          <childEnumChronSummaryStructured-51>
            <primaryEnum-87>
              <startingEnum-89 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="11"/>
              <endingEnum-91 enumLevel-93="1" enumCaption-94="v." specificEnumeration-95="17"/>
            </primaryEnum-87>
          </childEnumChronSummaryStructured-51>
        </childEnumChronSummary-50>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="0"/>
    <unionCatReproductionInfo-20 servicePolicy-109="0"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
