using System.Data;
using System.Net;
using Sketch.Linq.Keys;

namespace Sketch.Linq.Tests.Keys;

public class RuntimeTypeTests
{
    [Fact]
    public void A_data_row_s_values_go_by_their_runtime_types()
    {
        using var table = new DataTable();
        table.Columns.Add("value", typeof(object));
        Array.ForEach<object>([1, 1L, "1", DBNull.Value, 1, "1"], value => table.Rows.Add(value));
        LikeDistinct(5, [.. table.AsEnumerable().Select(row => row["value"]), null]);
    }

    [Fact]
    public void Objects_are_equal_only_when_Equals_says_so()
    {
        LikeDistinct(21, [.. Make(), .. Make()]);
        LikeDistinct(21 * 21, [.. from first in Make() from second in Make() select (first, second)]);

        static object?[] Make() =>
        [
            null, 1, 1u, 1.0, 1f, 1.0m, 1.00m, true, '\u0001', DayOfWeek.Monday, DateTimeKind.Utc, "", "System.DBNull", DBNull.Value,
            (1, 2), (1, 2L), Tuple.Create(1, 2), ((object)1, 2), new Animal("a"), new Dog("a", 1), new Cat("a", 1),
            IPAddress.Loopback, IPAddress.Parse("127.0.0.1"),
        ];
    }

    [Fact]
    public void Buffers_in_objects_go_by_content() =>
        new object[] { "a"u8.ToArray(), "a"u8.ToArray(), "a" }.EstimateDistinct().Should().Be(Estimate.Exact(2));

    [Fact]
    public void Versions_and_end_points_follow_their_own_equality()
    {
        LikeDistinct<Version?>(6, [null, new(1, 0), new(1, 0), new(1, 0, 0), new(1, 0, 0, 0), new(1, 0, 0, 4096), new(17, 0)]);
        IPEndPoint[] endPoints =
        [
            new(IPAddress.Loopback, 80),
            .. new[] { "127.0.0.1:80", "127.0.0.1:81", "127.0.0.2:80", "[::ffff:127.0.0.1]:80", "[fe80::1%1]:80", "[fe80::1%2]:80" }
                .Select(IPEndPoint.Parse),
        ];
        LikeDistinct(6, endPoints);
        LikeDistinct<EndPoint?>(7, [.. endPoints, null]);
    }

    // Stored sketches hold these hashes and names. Those of tuples are pinned elsewhere.
    [Fact]
    public void They_keep_their_hashes_and_names()
    {
        Hashes.Of(new Version(1, 2, 3)).Should().Be(Hashes.Of((1, 2, 3, -1)));
        Hashes.Of(IPEndPoint.Parse("192.0.2.1:80")).Should().Be(Hashes.Of((IPAddress.Parse("192.0.2.1"), 80)));
        Hashes.Of(Tuple.Create<object>(5)).Should().Be(Hashes.Of(("System.Int32", 5)));
        Hashes.Of(Tuple.Create<object>(DBNull.Value)).Should().Be(Hashes.Of(("System.DBNull", default(ValueTuple))));
        Hashes.Of(Tuple.Create<object>((5, "a")))
            .Should().Be(Hashes.Of(("System.ValueTuple`2<System.Int32, System.String>", (5, "a"))));
        Hashes.Of<object?>(null).Should().Be(Hashes.Of<string?>(null));
        DefaultEncoder<(object, EndPoint, IPEndPoint, Version, DBNull)>.Get().Name
            .Should().Be("(object,object,ip-endpoint,version,dbnull)");
    }

    [Fact]
    public void The_encoder_for_Native_AOT_gives_the_same_hashes()
    {
        Same<(object, int, object?)>((1, 1, null));
        Same((1, 2, 3, 4, 5, 6, 7, (object)DayOfWeek.Monday, (DayOfWeek?)null, new Version(1, 0)));
        Same(KeyValuePair.Create<EndPoint, DBNull>(new IPEndPoint(1, 2), DBNull.Value));

        static void Same<T>(T key) => Hashes.Of(key, 7, new BoxedEncoder<T>("boxed")).Should().Be(Hashes.Of(key));
    }

    [Fact]
    public void An_object_that_cannot_be_a_key_is_refused_when_met()
    {
        Refuses(new object(), "A plain Object can't be a key*");
        Refuses(new List<int>(), "List<Int32> can't be a key*");
        var ring = new Ring();
        ring.Next = ring;
        Refuses(ring, "*circular*");

        static void Refuses(object key, string message) =>
            new[] { 1, key }.Invoking(keys => keys.EstimateDistinct()).Should().Throw<NotSupportedException>().WithMessage(message);
    }

    private static void LikeDistinct<T>(int expected, T[] keys)
    {
        keys.Distinct().Count().Should().Be(expected);
        DistinctSketch<T>.FromBytes(keys.ToDistinctSketch().ToBytes()).Estimate.Should().Be(Estimate.Exact(expected));
    }

    private sealed record Ring
    {
        public object? Next { get; set; }
    }
}
