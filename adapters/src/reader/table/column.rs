//! The fields that a column can hold, and how people spell their headers.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

macro_rules! columns {
    ($($column:ident $name:literal $spellings:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Column { $($column),* }

        impl Column {
            const ALL: &[(Self, &str)] = &[$((Self::$column, $spellings)),*];

            /// Its name in `site.toml`, which is also a header for it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$column => $name),* }
            }
        }
    };
}

// Spellings are in lower case, without spaces and with abbreviations written out. Those before `|`
// are equals; those after it are fallbacks, the best first.
columns! {
    Nsn "nsn" "nationalstocknumber natostocknumber stocknumber nsnnumber nsncode nationalstock nsnniin niinnsn nsnlsn nno | niin nationalitemidentificationnumber fsn federalstocknumber childnsn componentnsn"
    Fsc "fsc" "federalsupplyclass federalsupplyclassification supplyclass nsc fsccode"
    Cage "cage" "cagecode cagec ncage ncagecode cagenumber fscm nscm commercialandgovernmententity commercialandgovernmententitycode | manufacturercode suppliercage suppliercagecode vendorcage vendorcagecode sourcecage companycage childcage childcagecode componentcage componentcagecode"
    PartNumber "part_number" "part pn partid partcode | mpn referencenumber productnumber productidentifier productcode productid ipn sku articlenumber materialnumber childpartnumber childpart childpn componentpartnumber componentpart componentpn child childnumber childitem componentnumber"
    Name "name" "| itemname nomenclature approveditemname itemnomenclature partname childname componentname productname cmpname noun itemdescription description partdescription materialdescription objectdescription description1234567 childdescription componentdescription nsndescription descriptionanduoc designation item"
    Description "description" "| descriptionanduoc descriptionandusableoncode descriptionandusableoncodes descriptionuoc itemdescription partdescription childdescription componentdescription longdescription description1234567"
    Distribution "distribution" "distributionstatement distributioncode distributionmarking distributionstatementcode distributionletter distributionstatementletter doddistributionstatement | distributionlevel distributioncategory distributionlimitation marking"
    ExportControl "export_control" "exportcontrolled exportcontrols exportcontrolflag exportcontrolcode exportcontrolstatus exportcontrolmarking exportrestricted exportrestriction exportrestrictions exportctl exportctrl isexportcontrolled itarear earitar"
    Itar "itar" "itarcontrolled itarrestricted itarflag itarstatus isitar | usml usmlcategory itarcategory"
    Eccn "eccn" "eccnnumber eccncode exportcontrolclassification exportcontrolclassificationnumber exportclassification | earcontrolled"
    Noforn "noforn" "noforeignrelease"
    DataRights "data_rights" "datarightscode technicaldatarights rightsindata datarightsmarking datarightslegend | rights rightscode"
    SecurityLevel "security_level" "securityclassification securityclass securitymarking classificationmarking protectivemarking"
    Classification "classification" "| classificationlevel dataclassification security sensitivity confidentiality"
    Quantity "quantity" "quantityper quantityperassembly quantityperparent quantityperunit quantityassembly bomquantity unitsperassembly qpa upa childquantity componentquantity compquantity quantityperboard quantityperpcb | quantityrequired requiredquantity quantityrequiredd numberrequired numberrequiredd quantityneeded quantityused quantityeach usagequantity units count"
    TotalQuantity "total_quantity" "quantitytotal extendedquantity quantityextended extquantity quantityext | totalquantityrequired cumulativequantity rolledupquantity rollupquantity"
    OnHand "on_hand" "quantityonhand onhandquantity ohquantity quantityoh quantityheld heldquantity quantityinstock stockonhand stockquantity | instock balance"
    Unit "unit" "| unitofissue ui uoi issueunit unitofmeasure unitofmeasurement uom um unitmeasure componentunit baseunit baseunitofmeasure unitofmeasurecode uomcode unitmeasurecode unitcode"
    Price "price" "unitprice unitcost priceeach costeach priceperunit costperunit | standardprice standardunitprice standardcost cost acquisitioncost unitacquisitioncost acquisitionvalue unitvalue listprice"
    Currency "currency" "currencycode"
    PriceDate "price_date" "| effectivedate"
    Company "company" "| companyname organizationname organisationname manufacturername manufacturer cagename organization organisation"
    Address "address" "| companyaddress"
    Rncc "rncc" "referencenumbercategorycode"
    Rnvc "rnvc" "referencenumbervariationcode"
    Inc "inc" "itemnamecode"
    Status "status" "| itemstatus assetstatus niinstatus partstatus approvalstatus approvalstate approval releasestatus releasestate lifecycle lifecyclestate lifecyclestatus lifecyclephase state"
    ReplacedBy "replaced_by" "supersededby replacedbynsn supersededbynsn replacementnsn supersedingnsn replacingnsn | replacement newnsn replacementpartnumber replacementpart supersedingpartnumber newpartnumber"
    SourceOfSupply "source_of_supply" "sos"
    Demil "demil_code" "demil dmil demilitarizationcode demilitarisationcode"
    DemilIntegrity "demil_integrity_code" "demilic demilintegrity"
    Amc "amc" "acquisitionmethodcode"
    Amsc "amsc" "acquisitionmethodsuffixcode"
    Remarks "remarks" "| remark notes note comments comment"
    Revision "revision" "| childrevision componentrevision partrevision version"
    Material "material" ""
    Manual "technical_order_number" "technicalorder tonumber tmnumber technicalmanual technicalmanualnumber manualnumber | manual tm publication publicationnumber"
    Figure "figure" "figurenumber figureindex | illustration illustrationnumber"
    FigureAndItem "figure_and_item" "figureandindex figureandindexnumber figureanditemnumber figureitem figureitemnumber figureindexnumber figureandindexsheetnumber figureindexsheetnumber figureandindexsheet"
    Item "item" "itemnumber callout calloutnumber indexnumber assemblyindexnumber | index findnumber find keynumber key referencenumber reference position"
    Indenture "indenture" "indent indentlevel indenturelevel indenturecode indentation level bomlevel | depth ind"
    Smr "smr" "smrcode smandr smandrcode"
    UsableOn "usable_on" "usableoncode usableoncodes useoncode useon usedoncode uoc uoccode useableoncode | code"
    Page "page" "pagenumber | pdfpage"
    Sheet "sheet" "sheetnumber"
    Section "section" "sectionnumber"
    Title "title" "figuretitle illustrationtitle | caption figurename name figuredescription description"
    Definition "definition" "| model models meaning usedon application description name"
    DocumentNumber "document_number" "docnumber documentid docid documentcode | drawingnumber dwgnumber specificationnumber document doc drawing"
    DocumentKind "document_kind" "documenttype doctype dockind | type kind"
    DocumentTitle "document_title" "doctitle drawingtitle | title documentname name description"
    Language "language" "lang languagecode langcode documentlanguage | locale"
    Edition "edition" "minorrevision minorversion | iteration issue"
    BasedOn "based_on" "derivedfrom | predecessor parent"
    RevisionDate "revision_date" "versiondate | releasedate approvaldate dateapproved approveddate approvedon issuedate date"
    Subdocument "subdocument" "subdoc | sheet sheetnumber"
    SubdocumentTitle "subdocument_title" "sheettitle sheetname subdocumentname"
    Dropped "dropped" "isdropped"
    DocumentFile "file" "primaryfile nativefile sourcefile | filepath path filename"
    Rendition "rendition" "renditionfile secondaryfile | pdffile pdf"
    Representation "representation" "filerole representationtype | role"
    Stale "stale" "isstale outofdate outdated"
    FileDate "file_date" "checkedin checkindate | filemodified"
    Serial "serial" "serialnumber sn sernumber childserial childserialnumber componentserial componentserialnumber | tailnumber vin"
    PropertyNumber "property_number" "propertyid | assetnumber assettag assetid tagnumber inventorynumber"
    Lot "lot" "lotnumber lotcode lotid | batch batchnumber lotbatch lotbatchnumber batchlot batchlotnumber"
    Holder "holder" "| agency agencyname stationname leaname custodian owner organization organisation uic"
    Location "location" "| storagelocation site warehouse base state"
    Received "received" "| receiveddate datereceived receiptdate shipdate dateshipped shippeddate shipped acquisitiondate dateacquired acquired"
    Manufactured "manufactured" "| manufacturedate dateofmanufacture manufacturerdate"
    AsOf "as_of" "| asofdate statusasof inventorydate lastupdated"
    ParentSerial "parent_serial" "parentserialnumber parentsn nhaserial nhaserialnumber nhasn nexthigherserial nexthigherserialnumber | installedin enditemserial enditemserialnumber"
    Installed "installed" "installeddate installdate dateinstalled installationdate | installedon fitted datefitted fitteddate dateon startdate datefrom fromdate"
    Removed "removed" "removeddate removaldate dateremoved removedate | removedon uninstalled dateuninstalled dateoff enddate dateto todate"
    Position "position" "| zone slot"
    Reason "reason" "| removalreason reasonforremoval"
    FormerPart "former_part_number" "formerpn previouspartnumber previouspn priorpartnumber priorpn oldpartnumber oldpn waspartnumber"
    Retrofitted "retrofitted" "retrofitdate dateretrofitted retrofittedon | modificationdate moddate"
    RetrofitKit "retrofit_kit" "retrofitkitnumber modificationkit modificationkitnumber modkit modkitnumber"
    ChangeNumber "change_number" "changeid engineeringchange engineeringchangenumber | ecp ecpnumber changeproposal changeproposalnumber engineeringchangeproposal eco econumber changeorder changeordernumber engineeringchangeorder ecn ecnnumber changenotice changenoticenumber tcto tctonumber servicebulletin servicebulletinnumber sbnumber modificationnumber modnumber modification mod change"
    ChangeCage "change_cage" "changecagecode | ecpcage ecpcagecode"
    ChangeTitle "change_title" "| ecptitle ecotitle tctotitle title subject changedescription descriptionofchange summary description"
    ChangeClass "change_class" "ecpclass | class"
    ChangePriority "change_priority" "| priority"
    ChangeDate "change_date" "| ecpdate ecodate issuedate dateissued date"
    AffectedPart "affected_part" "affectedpartnumber affectedpn partaffected affecteditem | oldpartnumber oldpn oldpart"
    EndItem "end_item" "enditempartnumber enditempn | mds model"
    Drawing "drawing_number" "affecteddrawing drawingaffected | drawing dwg dwgnumber"
    NewRevision "new_revision" "torevision newdrawingrevision"
    Effectivity "effectivity" "| effectivityrange applicability affectedserials affectedserialnumbers serialsaffected affectedunits unitsaffected"
    Incorporation "incorporation" "| incorporationtype incorporationmethod method"
    IncorporationStatus "incorporation_status" "incorporationstate compliancestatus embodimentstatus | modstatus modificationstatus tctostatus compliance"
    Incorporated "incorporated" "dateincorporated incorporationdate incorporateddate incorporatedon | compliancedate datecomplied embodimentdate completiondate datecompleted completed"
    Parent "parent" "parentpart parentpartnumber parentpn parentnumber parentitem parentitemnumber parentassembly assemblynumber assemblypartnumber assemblypn nexthigherassembly nha nhapartnumber relatingproduct productionbomnumber | assembly nexthigher nextassembly parentid parentcode"
    ParentCage "parent_cage" "parentcagecode parentcagec assemblycage assemblycagecode nhacage"
    ParentNsn "parent_nsn" "assemblynsn nhansn"
    ParentName "parent_name" "| assemblyname parentdescription assemblydescription"
    ParentRevision "parent_revision" "assemblyrevision"
    Child "child" "childpart childpartnumber childpn childnumber childitem childitemnumber componentnumber componentpart componentpartnumber componentpn componentitem relatedproduct | partnumber pn ipn internalpartnumber partid partcode childid componentid childcode componentcode itemcode itemid productnumber productidentifier productcode productid internalreference sku articlenumber materialnumber itemnumber number component part mpn partnumber1 material item documentnumber drawingnumber product id"
    ChildCage "child_cage" "childcagecode childcagec componentcage componentcagecode | cage cagecode cagec ncage fscm"
    ChildNsn "child_nsn" "componentnsn | nsn nationalstocknumber natostocknumber stocknumber niin"
    FindNumber "find_number" "find | callout balloon bubble balloonnumber bubblenumber position positionnumber slot itemnumber item index indexnumber itemsequence itemseq linenumber line sequence seq no number id"
    Level "level" "bomlevel structurelevel explosionlevel assemblylevel levelnumber indenture indent indentlevel indenturelevel | outline outlinenumber outlinelevel wbs hierarchy depth lv lev"
    RowId "row_id" "| id lineid nodeid"
    PartsList "parts_list_number" "| alternativebom alternatebom altbom"
    Alternate "alternate" "| alternates alternatepart alternateparts alternatepartnumber alternatepn altpartnumber altpart altpn alternative alternatives substitute substitutes substitutepart substitutepartnumber isalternate alt"
    AlternateGroup "alternate_group" "altgroup | alternativegroup altitemgroup alternativeitemgroup substitutegroup"
    AlternateRank "alternate_rank" "altgrouprank alternategrouprank altrank | priority rank"
    NotFitted "not_fitted" "| dnp dnf dni donotpopulate donotplace donotfit excludefrombom"
    Value "value" "| val comment"
    Footprint "footprint" "| pcbfootprint package pattern"
    Length "length" "| cutlength"
    File "file_name" "| filepath"
    Designators "designators" "designator referencedesignator referencedesignators refdes referencedes | references reference ref parts part"
    EffectiveFrom "effective_from" "validfrom | startdate datefrom fromdate effectivedate effectivitydate startingdate datein"
    EffectiveTo "effective_to" "validto validuntil | enddate dateto todate obsoletedate expirydate expirationdate disabledate inactivedate endingdate dateout discontinuedate"
    SerialFrom "serial_from" "fromserial snfrom fromsn | fromunit"
    SerialTo "serial_to" "toserial snto tosn | tounit"
    SerialRange "serial_range" "serialnumberrange snrange serialeffectivity serialnumbereffectivity sneffectivity effectiveserials tailrange tailnumberrange"
    Lots "lots" "loteffectivity effectivelot effectivelots effectivitylot enditemlot forlot forlots | lot lotnumber lotid lotcode productionlot batch batches batchnumber"
    LotFrom "lot_from" "fromlot"
    LotTo "lot_to" "tolot"
    Variant "variant" "variantname variantcode variantid variantnumber"
    ParentVariant "parent_variant" "| bomvariant variant"
    Condition "condition" "selectioncondition selectionrule ordercondition usagecondition inclusionrule optionexpression variantcondition | conditions when onlyif if rule"
    Assignments "assignments" "assignment parameterassignments parameterassignment parametervalues | parameters settings sets set"
    Parameter "parameter" "parametername param | option optionname feature characteristic variable"
    Default "default" "defaultvalue"
    Values "values" "allowedvalues allowedvalue allowed permittedvalues possiblevalues validvalues | choices options domain"
    Minimum "minimum" "min minvalue minimumvalue | lowerlimit"
    Maximum "maximum" "max maxvalue maximumvalue | upperlimit"
    Constraint "constraint" "constraints | rule formula expression condition"
    Message "message" "errormessage | explanation reason description remarks note text"
}

impl<'de> Deserialize<'de> for Column {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let name = String::deserialize(from)?;
        let all = || Self::ALL.iter().map(|&(column, _)| column);
        all().find(|column| column.name() == name).ok_or_else(|| {
            let names = all().map(Self::name).collect::<Vec<_>>().join(", ");
            D::Error::custom(format!("unknown field `{name}`, expected one of {names}"))
        })
    }
}

/// How well a header names a column; the best sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Exact,
    /// Such as `Normalized NSN`.
    Qualified,
    Fallback(usize),
}

static SPELLINGS: LazyLock<HashMap<String, Vec<(Column, Rank)>>> = LazyLock::new(|| {
    let mut known = HashMap::<_, Vec<_>>::new();
    for &(column, spellings) in Column::ALL {
        let (equals, fallbacks) = spellings.split_once('|').unwrap_or((spellings, ""));
        let own = column.name().replace('_', "");
        let equals = equals.split_whitespace().chain([own.as_str()]).map(|it| (it, Rank::Exact));
        let fallbacks = fallbacks.split_whitespace().zip((0..).map(Rank::Fallback));
        for (spelling, rank) in equals.chain(fallbacks) {
            known.entry(spelling.to_owned()).or_default().push((column, rank));
        }
    }
    known
});

/// Words that leave a header's meaning as it is.
const HARMLESS: &str = "normalized normalised formatted clean cleaned raw full primary main \
    current manufacturer manufacturers s oem maker item asset equipment the usd eur gbp";
/// Words that make it the number of something else.
const FOREIGN: &str = "supplier vendor distributor customer dealer replaced replacing replacement \
    replaces superseded superseding supersedes old new former previous prior cancelled canceled \
    obsolete alternate alternative alt substitute sub related equivalent cross parent higher nha \
    assembly end kit digi digikey mouser farnell lcsc jlcpcb mating total extended cents thousands has no not";
/// What a list may be for.
const WHOLES: &str = "kit product machine system device build module subassembly item part bom";
/// The endings by which a header with an unknown qualifier is still known.
const ENDINGS: [(Column, &str); 4] = [
    (Column::Nsn, "nsn stocknumber"),
    (Column::PartNumber, "partnumber pn"),
    (Column::Cage, "cage cagecode"),
    (Column::Serial, "serialnumber serial"),
];

pub fn among(words: &str, word: &str) -> bool {
    // The first test is far cheaper, and settles nearly every cell.
    words.contains(word) && words.split_whitespace().any(|one| one == word)
}

/// What a header may mean.
#[derive(Debug, Default)]
pub struct Meaning {
    pub columns: Vec<(Column, Rank)>,
    /// Whether it has a qualifier that we do not know.
    pub doubtful: bool,
    /// The column that it only looks like, as `Supplier Part Number` does.
    pub resembles: Option<Column>,
}

impl Meaning {
    pub fn of(header: &str) -> Self {
        if header.len() > 100 {
            return Self::default();
        }
        let (outside, inside) = split_brackets(header);
        let (all, words) = (words(header), words(&outside));
        let found = |columns| Self { columns, ..Self::default() };
        if let Some(columns) = look_up(&all) {
            return found(columns);
        }
        let is_foreign = |words: &[String]| words.iter().any(|word| among(FOREIGN, word));
        if !is_foreign(&self::words(&inside)) {
            let plain: Vec<_> = words.iter().filter(|it| !among(HARMLESS, it)).cloned().collect();
            if let Some(columns) = look_up(&words) {
                return found(columns);
            }
            let compound = || bound(&words).or_else(|| relative(&words));
            if let Some(columns) = look_up(&plain).or_else(compound) {
                let qualified = |(column, rank)| match rank {
                    Rank::Fallback(place) => (column, Rank::Fallback(place + 100)),
                    _ => (column, Rank::Qualified),
                };
                return found(columns.into_iter().map(qualified).collect());
            }
        }
        // `Qty per kit`, but not `Qty per reel`.
        let is_per = matches!(words.as_slice(), [quantity, per, whole]
            if quantity == "quantity" && per == "per" && among(WHOLES, whole));
        if is_per || super::matrix::configuration(header).is_some() {
            return found(vec![(Column::Quantity, Rank::Fallback(100))]);
        }
        let ends_as =
            |endings: &str| (0..words.len()).any(|i| among(endings, &words[i..].concat()));
        match ENDINGS.iter().find(|(_, endings)| ends_as(endings)) {
            Some(&(column, _)) if is_foreign(&all) || words.len() > 4 => {
                Self { resembles: Some(column), ..Self::default() }
            }
            Some((Column::PartNumber, _)) => Self::some_part_number(),
            None if header.len() > 4 && header.ends_with("PN") && !is_foreign(&all) => {
                Self::some_part_number()
            }
            Some(&(column, _)) => Self { doubtful: true, ..found(vec![(column, Rank::Qualified)]) },
            None => Self::default(),
        }
    }

    fn some_part_number() -> Self {
        let columns =
            vec![(Column::PartNumber, Rank::Qualified), (Column::Child, Rank::Fallback(200))];
        Self { columns, doubtful: true, resembles: None }
    }

    pub fn is_known(&self) -> bool {
        !self.columns.is_empty()
    }

    pub fn rank(&self, column: Column) -> Option<Rank> {
        self.columns.iter().find(|found| found.0 == column).map(|found| found.1)
    }
}

fn look_up(words: &[String]) -> Option<Vec<(Column, Rank)>> {
    let key = words.concat();
    // `PARTNO` has no gap at which its abbreviation could have been found.
    let written_out = || {
        let stem = ["no", "nr", "num", "nbr"].iter().find_map(|end| key.strip_suffix(end))?;
        SPELLINGS.get(&format!("{stem}number"))
    };
    SPELLINGS.get(&key).or_else(written_out).cloned()
}

/// One end of a range of days, serials or lots, in any order of words: `Effective Start Date`, `Last S/N`.
fn bound(words: &[String]) -> Option<Vec<(Column, Rank)>> {
    const FIRST: &str = "from start starting begin beginning first";
    const LAST: &str = "to until till thru through end ending stop last";
    const DAYS: &str = "effective effectivity valid validity";
    const SERIALS: &str = "serial serials sn s tail msn hull";
    const LOTS: &str = "lot batch";
    let has = |some: &str| words.iter().any(|word| among(some, word));
    let known = [FIRST, LAST, DAYS, SERIALS, LOTS, "n number date"];
    if !words.iter().all(|word| known.iter().any(|some| among(some, word))) {
        return None;
    }
    let column = match (has(FIRST), has(LAST)) {
        // `Lot Start Date` is when a lot was begun.
        _ if has(LOTS) && has("date") => return None,
        (true, false) if has(LOTS) => Column::LotFrom,
        (false, true) if has(LOTS) => Column::LotTo,
        (true, false) if has(SERIALS) => Column::SerialFrom,
        (false, true) if has(SERIALS) => Column::SerialTo,
        (true, false) if has(DAYS) => Column::EffectiveFrom,
        (false, true) if has(DAYS) => Column::EffectiveTo,
        _ => return None,
    };
    Some(vec![(column, Rank::Exact)])
}

/// Any known header, said of the parent or of the child: `Parent Part Name`, `Component Stock No.`
fn relative(words: &[String]) -> Option<Vec<(Column, Rank)>> {
    use Column as C;
    const ROLES: [[Column; 3]; 7] = [
        [C::PartNumber, C::Parent, C::Child],
        [C::Cage, C::ParentCage, C::ChildCage],
        [C::Nsn, C::ParentNsn, C::ChildNsn],
        [C::Name, C::ParentName, C::Name],
        [C::Revision, C::ParentRevision, C::Revision],
        [C::Serial, C::ParentSerial, C::Serial],
        [C::Variant, C::ParentVariant, C::Variant],
    ];
    let (first, rest) = words.split_first()?;
    let sides = ["parent nha assembly", "child component"];
    let side = sides.iter().position(|names| among(names, first))?;
    let without_noun = || {
        let (noun, rest) = rest.split_first()?;
        look_up(rest).filter(|_| among("part item assembly", noun))
    };
    look_up(rest).or_else(without_noun)?.into_iter().find_map(|(column, rank)| {
        Some(vec![(ROLES.iter().find(|roles| roles[0] == column)?[side + 1], rank)])
    })
}

/// `Unit cost (USD)` is `Unit cost` and `USD`.
fn split_brackets(header: &str) -> (String, String) {
    let (mut outside, mut inside, mut is_open) = (String::new(), String::new(), false);
    for c in header.chars() {
        is_open |= matches!(c, '(' | '[');
        if is_open { &mut inside } else { &mut outside }.push(c);
        is_open &= !matches!(c, ')' | ']');
    }
    (outside, inside)
}

/// The words of a header in lower case, with abbreviations written out.
pub fn words(header: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    // A `#` at the start makes a comment of the line; elsewhere it is a number sign.
    for c in pdml_toolkit::identifier::tidy(header).trim_start_matches('#').chars() {
        match c {
            '#' | '№' => spaced.push_str(" number "),
            '&' => spaced.push_str(" and "),
            c if c.is_uppercase() && previous.is_lowercase() => spaced.extend([' ', c]),
            c if c.is_alphanumeric() => spaced.push(c),
            _ => spaced.push(' '),
        }
        previous = c;
    }
    let spaced = spaced.to_lowercase();
    spaced.split_whitespace().enumerate().map(|(i, word)| written_out(word, i).to_owned()).collect()
}

fn written_out(word: &str, position: usize) -> &str {
    match word {
        "no" if position > 0 => "number",
        "nr" | "num" | "nbr" | "numbers" => "number",
        "qty" | "qnty" | "quan" | "quant" => "quantity",
        "desc" | "descr" => "description",
        "nomen" => "nomenclature",
        "fig" => "figure",
        "mfr" | "mfg" | "mfgr" | "manuf" => "manufacturer",
        "assy" | "asm" => "assembly",
        "dist" | "distr" | "distrib" | "distro" => "distribution",
        "stmt" => "statement",
        "ser" => "serial",
        "rev" => "revision",
        "ref" => "reference",
        "eff" => "effective",
        "req" | "reqd" => "required",
        "pos" => "position",
        "lvl" => "level",
        "acq" => "acquisition",
        "cd" => "code",
        "dt" => "date",
        "pg" => "page",
        other => other,
    }
}
