using System.Text.Json;
using Newtonsoft.Json;
using JsonException = System.Text.Json.JsonException;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace Sketch.Linq.Tests.Storage;

public class OtherSerializerTests
{
    private static readonly JsonSerializerOptions Web = new(JsonSerializerDefaults.Web);

    private static readonly int[] Keys = [1, 2, 3];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_kept_sketch_survives_a_round_trip(bool newtonsoft)
    {
        var concurrent = new ConcurrentDistinctSketch<int>(0.05);
        Array.ForEach(Keys, concurrent.Add);
        var all = new All(
            Keys.ToDistinctSketch(), concurrent, Keys.ToF2Sketch(), Keys.ToSetSketch(), Keys.ToMorrisCounter(), Keys.ToRedisHyperLogLog(),
            Keys.ToTopKeysSketch(), Keys.ToDataSketchesHll(10), Keys.ToPostgresHll(new() { Log2m = 10 }));

        All back = newtonsoft
            ? JsonConvert.DeserializeObject<All>(JsonConvert.SerializeObject(all))!
            : JsonSerializer.Deserialize<All>(JsonSerializer.Serialize(all))!;

        new double[] { back.Distinct.Estimate, back.Concurrent.Estimate, back.F2.Estimate, back.Set.Estimate, back.Count.Estimate }
            .Append(back.Redis.Estimate).Append(back.Top.Top(5).Count).Should().AllBeEquivalentTo(3);
        back.Concurrent.Snapshot().ToBytes().Should().Equal(concurrent.Snapshot().ToBytes());
        back.DataSketches.ToBytes().Should().Equal(all.DataSketches.ToBytes());
        back.Postgres.ToBytes().Should().Equal(all.Postgres.ToBytes());
    }

    [Fact]
    public void A_concurrent_sketch_takes_in_a_saved_one_unless_it_is_coarser_or_has_another_seed()
    {
        var sketch = new ConcurrentDistinctSketch<int>(options: new() { Seed = 7 });
        sketch.Add(4);
        sketch.Merge(Keys.ToDistinctSketch(0.005, options: new() { Seed = 7 }));
        sketch.Invoking(s => s.Merge(new(0.1, options: new() { Seed = 7 }))).Should().Throw<ArgumentException>().WithMessage("*coarser*");
        sketch.Invoking(s => s.Merge(new())).Should().Throw<ArgumentException>().WithMessage("*Seed*");

        JsonSerializerOptions seeded = new() { Converters = { new SketchJsonConverter<int>(new() { Seed = 7 }) } };
        RoundTrip(sketch, seeded).Estimate.Should().Be(Estimate.Exact(4));
    }

    [Fact]
    public void An_infinite_bound_makes_a_round_trip_and_finite_estimates_keep_their_json()
    {
        var table = new MorrisCounterTable(1, bytesPerCounter: 1, maxCount: 1000);
        table.Add(0, 1_000_000);
        table[0].UpperBound.Should().Be(double.PositiveInfinity);

        RoundTrip(table[0], JsonSerializerOptions.Default).Should().Be(table[0]);
        JsonSerializer.Serialize(Estimate.Exact(3))
            .Should().Be("""{"Value":3,"LowerBound":3,"UpperBound":3,"Confidence":1,"IsExact":true}""");
        JsonSerializer.Deserialize<Estimate>("""{"value":"3"}""", Web).Value.Should().Be(3);
    }

    [Fact]
    public void A_null_group_is_named_as_the_cause_and_other_groups_are_a_plain_object()
    {
        IReadOnlyDictionary<string?, Estimate> named = new string?[] { "a" }.PerKey(s => s).ApproxCount();
        JsonSerializer.Serialize<object>(named).Should().Be(JsonSerializer.Serialize(named)).And.StartWith("""{"a":{""");

        IReadOnlyDictionary<string?, Estimate> groups = new[] { "a", null }.PerKey(s => s).ApproxCount();
        FluentActions.Invoking(() => JsonSerializer.Serialize<object>(groups))
            .Should().Throw<JsonException>().WithMessage("*group*is null*");
        RoundTrip(groups.ToList(), JsonSerializerOptions.Default).Should().Equal(groups);
    }

    private static T RoundTrip<T>(T value, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value, options), options)!;

    private sealed record All(
        DistinctSketch<int> Distinct,
        ConcurrentDistinctSketch<int> Concurrent,
        F2Sketch<int> F2,
        SetSketch<int> Set,
        MorrisCounter Count,
        RedisHyperLogLog Redis,
        TopKeysSketch<int> Top,
        DataSketchesHll DataSketches,
        PostgresHll Postgres);
}
