namespace FieldKit.Planner.Tests.Importing;

public class IfcImportTests
{
    private const string Rectangle =
        "#40=IFCPOLYLINE((#41,#42,#43,#44,#41));#41=IFCCARTESIANPOINT((0.,0.,0.));#42=IFCCARTESIANPOINT((4000.,0.,0.));"
        + "#43=IFCCARTESIANPOINT((4000.,3000.,0.));#44=IFCCARTESIANPOINT((0.,3000.,0.));";

    private const string Extruded = "#30=IFCEXTRUDEDAREASOLID(#31,$,#7,2500.);#31=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#40);";

    private const string Corners = "#31=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(4000.,0.,0.),(4000.,3000.,0.),(0.,3000.,0.),"
        + "(0.,0.,2500.),(4000.,0.,2500.),(4000.,3000.,2500.),(0.,3000.,2500.)));";

    private const string Centred =
        "#30=IFCEXTRUDEDAREASOLID(#31,$,#7,2500.);#31=IFCRECTANGLEPROFILEDEF(.AREA.,$,#32,3000.,4000.);"
        + "#32=IFCAXIS2PLACEMENT2D(#33,#8);#33=IFCCARTESIANPOINT((2000.,1500.));";

    private const string Mapped =
        "#30=IFCMAPPEDITEM(#32,#33);#32=IFCREPRESENTATIONMAP($,#34);#33=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#41,2.,$);"
        + "#34=IFCSHAPEREPRESENTATION($,'Body','Box',(#35));#35=IFCBOUNDINGBOX(#41,2000.,1500.,1250.);";

    private const string Triangles = "#30=IFCTRIANGULATEDFACESET(#31,$,.T.,((1,3,2),(1,4,3),(5,6,7),(5,7,8),(1,2,6)),$);"
        + Corners;

    private const string Polygons = "#30=IFCPOLYGONALFACESET(#31,.T.,(#32,#33),$);#32=IFCINDEXEDPOLYGONALFACE((1,2,3,4));"
        + "#33=IFCINDEXEDPOLYGONALFACE((5,6,7,8));" + Corners;

    private const string Pyramid =
        "#30=IFCFACETEDBREP(#31);#31=IFCCLOSEDSHELL((#32,#35));#32=IFCFACE((#33));#33=IFCFACEOUTERBOUND(#34,.T.);"
        + "#34=IFCPOLYLOOP((#41,#42,#43,#44));#35=IFCFACE((#36));#36=IFCFACEOUTERBOUND(#37,.T.);#37=IFCPOLYLOOP((#41,#42,#38));"
        + "#38=IFCCARTESIANPOINT((2000.,1500.,2500.));";

    private const string Footprint = "#30=IFCGEOMETRICCURVESET((#40));#31=IFCRELDEFINESBYPROPERTIES('',$,$,$,(#20),#32);"
        + "#32=IFCELEMENTQUANTITY('',$,$,$,$,(#33));#33=IFCQUANTITYLENGTH('Height',$,$,2500.);";

    private const string Prism = "#30=IFCEXTRUDEDAREASOLID(#31,$,#7,2500.);#31=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#32);";

    private const string IndexedArc = Prism + "#32=IFCINDEXEDPOLYCURVE(#33,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),.F.);"
        + "#33=IFCCARTESIANPOINTLIST2D(((2000.,0.),(0.,2000.),(-2000.,0.)));";

    private const string TrimmedArc = Prism
        + "#32=IFCCOMPOSITECURVE((#33),.F.);#33=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,#34);"
        + "#34=IFCTRIMMEDCURVE(#35,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(180.)),.T.,.PARAMETER.);#35=IFCCIRCLE($,2000.);";

    [Theory]
    [InlineData(Extruded, false)]
    [InlineData(Centred, false)]
    [InlineData(Mapped, false)]
    [InlineData(Triangles, false)]
    [InlineData(Polygons, false)]
    [InlineData(Footprint, false)]
    [InlineData(Pyramid, true)]
    public void EachKindOfShapeGivesTheRoomOnItsStorey(string shape, bool sloped)
    {
        var plan = Imported.From(Model(shape), "a.ifc");

        // The storey stands at (10, 0, 3) and is turned a quarter turn.
        plan.AssertBounds("a101", 7, 0, 3, 10, 4, 5.5);
        Assert.Equal(("Küche d'été; 1", "First floor", 12), (plan.Room("a101").Name, plan.Room("a101").Level, plan.Area("a101")));
        Assert.Equal(sloped, plan.Notes.Contains("sloped"));
    }

    [Theory]
    [InlineData(IndexedArc)]
    [InlineData(TrimmedArc)]
    public void ArcsAreFollowed(string shape)
    {
        var plan = Imported.From(Model(shape), "a.ifc");

        plan.AssertBounds("a101", 8, -2, 3, 10, 2, 5.5);
        Assert.Equal(2 * Math.PI, plan.Area("a101"), 0.01);
    }

    [Theory]
    [InlineData("IFCSPACE", "IFCWALL", "it has no spaces")]
    [InlineData("END-ISO-10303-21;", "", "truncated")]
    [InlineData("IFCEXTRUDEDAREASOLID", "IFCSPHERE", "IFCSPHERE is not supported (1): A101")]
    [InlineData("IFCLOCALPLACEMENT($", "IFCLOCALPLACEMENT(#21", "in a circle")]
    [InlineData("2500.", "25x0.", "line 15: the entity is malformed")]
    [InlineData(".MILLI.", "$", "probably --units mm")]
    public void AModelThatGivesNoRoomSaysWhy(string part, string damaged, string message) =>
        Assert.Contains(message, Imported.RefusalOf(Model(Extruded).Replace(part, damaged), "a.ifc"));

    [Theory]
    [InlineData(Centred)]
    [InlineData(Mapped)]
    [InlineData(Triangles)]
    [InlineData(Footprint)]
    [InlineData(Pyramid)]
    [InlineData(IndexedArc)]
    [InlineData(TrimmedArc)]
    public void EveryMutantEndsInASiteOrAClearError(string shape) => Imported.AssertSurvivesMutation(Model(shape), "a.ifc");

    private static string Model(string shape) => $"""
        ISO-10303-21;
        HEADER; /* it's; a comment */ FILE_SCHEMA(('IFC4')); ENDSEC;
        DATA;
        #1=IFCPROJECT('',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,#4));#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #4=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'DEGREE',#5);#5=IFCMEASUREWITHUNIT(IFCRATIOMEASURE(1.745329252E-2),#6);
        #6=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);#7=IFCDIRECTION((0.,0.,1.));#8=IFCDIRECTION((0.,1.));
        #10=IFCBUILDINGSTOREY('',$,'First floor',$,$,#11);#11=IFCLOCALPLACEMENT($,#12);
        #12=IFCAXIS2PLACEMENT3D(#13,#7,#8);#13=IFCCARTESIANPOINT((10000.,0.,3000.));
        #14=IFCRELAGGREGATES('',$,$,$,#10,(#20));
        #20= IFCSPACE('',$,'A101',$,$,#21,#22,
          'K\X2\00FC\X0\che d''\X\E9t\S\i; 1' /* its long name */,.ELEMENT.);
        #21=IFCLOCALPLACEMENT(#11,$);#22=IFCPRODUCTDEFINITIONSHAPE($,$,(#23));
        #23=IFCSHAPEREPRESENTATION($,'Body','Any',(#30));
        {Rectangle}
        {shape}
        ENDSEC;
        END-ISO-10303-21;
        """;
}
