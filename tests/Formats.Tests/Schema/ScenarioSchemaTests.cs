using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Json.Schema;

namespace Fleet.Formats.Tests.Schema;

/// <summary>The JSON Schema must be valid and current, and must accept what the reader accepts.</summary>
public class ScenarioSchemaTests
{
    private static readonly JsonSchema Validator = JsonSchema.FromText(ScenarioSchema.Text);

    [Fact]
    public void The_published_copy_is_current() => Assert.True(
        ScenarioSchema.Text == File.ReadAllText(Path.Combine(AppContext.BaseDirectory, ScenarioSchema.FileName)),
        "The scenario types have changed. Run: dotnet run --project src/Cli -- schema > schema/fleet.schema.json");

    [Fact]
    public void It_is_itself_a_valid_schema() =>
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(ScenarioSchema.Text)).IsValid);

    [Fact]
    public void Every_example_case_and_starter_is_valid()
    {
        var examples =
            Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "examples"), "*.json", SearchOption.AllDirectories);
        string[] scenarios =
        [
            .. examples.Concat(Directory.GetFiles(Cases.PathOf(""), "*.json")).Select(File.ReadAllText)
                .Where(text => text.Contains("\"kind\"")),
            .. MissionKind.All.Select(kind => ScenarioSchema.WithSchemaReference(kind.Starter)),
        ];

        Assert.True(scenarios.Length > 35);
        Assert.All(scenarios, text => Assert.True(Validator.Evaluate(JsonFile.Parse(text, default)).IsValid));
    }

    [Theory]
    [InlineData(true, "offload", "slots=null", "uavs=null", "area.widthM=null", "policy=null", "clock=realtime")]
    [InlineData(true, "offload", """clients.generate.taskMB={"min": 1, "max": 2}""", "baseStations.0.id=7", "slots=12.0")]
    [InlineData(true, "offload",
        """clients={"file": "data", "columns": {"xM": "x", "yM": 2, "timeS": false}, "dateOrder": "day-first"}""")]
    [InlineData(true, "corridor", """nodes={"file": "data", "generate": null, "defaults": {"rangeM": 9, "uploadS": 1}}""")]
    [InlineData(true, "corridor", """airframe={"polynomialW": [400, 1], "maxSpeedMps": 9}""", "radio.environment=urban")]
    [InlineData(true, "hover", """hoverPoints={"generate": {"count": 4}}""")]
    [InlineData(false, "offload", "kind=null")]
    [InlineData(false, "offload", "kind=survey")]
    [InlineData(false, "offload", "version=2")]
    [InlineData(false, "offload", "policy=optimal")]
    [InlineData(false, "offload", "slot=5")]
    [InlineData(false, "offload", "slots=1.5")]
    [InlineData(false, "offload", "slots=\"5\"")]
    [InlineData(false, "offload", "lengthM=5")]
    [InlineData(false, "offload", "clock=slow")]
    [InlineData(false, "offload", "baseStations.0.lat=91")]
    [InlineData(false, "offload", "baseStations.0.rangeM=0")]
    [InlineData(false, "offload", "uavs.generate.xM=1")]
    [InlineData(false, "offload", "uavs.generate.count=null")]
    [InlineData(false, "offload", "uavs.generate.airframe=blimp")]
    [InlineData(false, "offload", "uavs.file=data")]
    [InlineData(false, "offload", "uavs={}")]
    [InlineData(false, "offload", "uavs=3")]
    [InlineData(false, "offload", "clients.generate.taskMB=[1,2,3]")]
    [InlineData(false, "offload", "clients.generate.taskMB=[-1,2]")]
    [InlineData(false, "offload", """uavs={"file": "data", "columns": {"timeS": 1}}""")]
    [InlineData(false, "offload", """uavs={"file": "data", "columns": {"xM": 0}}""")]
    [InlineData(false, "corridor", "nodes=null")]
    [InlineData(false, "corridor", "nodes.0.uploadS=null")]
    [InlineData(false, "corridor", "radio.environment=moon")]
    [InlineData(false, "corridor", "skipUnreachable=1")]
    [InlineData(false, "hover", "hoverPoints.generate.count=4")]
    [InlineData(false, "hover", "uav.start.z=4")]
    public void The_schema_and_the_reader_agree(bool isValid, string kind, params string[] overrides)
    {
        var scenario = JsonNode.Parse(ScenarioSchema.WithSchemaReference(MissionKind.Of(kind, default).Starter)).AsObject();
        foreach (var assignment in overrides)
        {
            Override.Apply(scenario, assignment);
        }

        var failure = Record.Exception(() => Testing.Scenarios.WithFile(scenario.ToJsonString(), "x,y\n1,2\n"));

        Assert.Equal(isValid, Validator.Evaluate(scenario).IsValid);
        Assert.Equal(isValid ? null : typeof(InputException), failure?.GetType());
    }
}
