<?xml version="1.0" encoding="UTF-8"?>
<zh:holdingsStructure xmlns:zh="http://www.portia.dk/zholdings/Holdings7/HoldingsSchema7">
  <bibItemInfo-1 targetItemId-3="801-248140"/>
  <holdingsStatement-4 dateOfReport-7="1983-05-25T00:00:00" publicationType-8="1" numberOfTopBibParts-13="5" numberOfCopies-14="1" unionCatCompletenessDesignator-15="4" unionCatAcqDesignator-16="2" unionCatRetentionDesignator-17="8">
    <holdingsSiteLocation-6 institutionOrSiteId-27="XXX" locationName-28="XXX" countryId-G="CN"/>
    <localHoldings-10>
      <bibView-11 targetBibPartId-40="801-248140/XXX/a-ta" typeofUnitDesignator-42="a" physicalFormDesignator-44="ta" childCompletenessDesig-53="4" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="1 v."/>
      </bibView-11>
      <bibView-11 targetBibPartId-40="801-248140/XXX/c-ma" typeofUnitDesignator-42="c" physicalFormDesignator-44="ma" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="ca 300 pieces"/>
      </bibView-11>
      <bibView-11 targetBibPartId-40="801-248140/XXX/c-rb-Teacher's guide" typeofUnitDesignator-42="c" unitName-43="Teacher's guide" physicalFormDesignator-44="rb" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="1 sound cassette"/>
      </bibView-11>
      <bibView-11 targetBibPartId-40="801-248140/XXX/c-rb" typeofUnitDesignator-42="c" physicalFormDesignator-44="rb" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
        <childEnumChronSummary-50 childEnumChronSummaryUnstructured-52="1 sound disc"/>
      </bibView-11>
      <bibView-11 targetBibPartId-40="801-248140/XXX/c-he-Supplement" typeofUnitDesignator-42="c" unitName-43="Supplement" physicalFormDesignator-44="he" numberOfChildBibParts-49="5" numberOfPieces-56="1">
        <bibPartLendingInfo-116 servicePolicy-109="2"/>
        <bibPartReproductionInfo-117 servicePolicy-109="2"/>
        <childEnumChronSummary-50>
          <childEnumChronSummaryStructured-51>
            <primaryEnum-87>
              <startingEnum-89 enumLevel-93="1" enumCaption-94="no." specificEnumeration-95="1"/>
              <endingEnum-91 enumLevel-93="1" enumCaption-94="no." specificEnumeration-95="5"/>
            </primaryEnum-87>
          </childEnumChronSummaryStructured-51>
        </childEnumChronSummary-50>
      </bibView-11>
    </localHoldings-10>
    <unionCatLendingInfo-19 servicePolicy-109="2"/>
    <unionCatReproductionInfo-20 servicePolicy-109="2"/>
  </holdingsStatement-4>
</zh:holdingsStructure>
