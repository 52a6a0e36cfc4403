using System.Text.Json;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Interop;

public class PostgresHllTests
{
    [Fact]
    public void Known_values_have_the_servers_bytes()
    {
        Convert.ToHexString(new int?[] { null }.ToPostgresHll().ToBytes()).Should().Be("118B7F");
        Convert.ToHexString(new[] { 1, 1 }.ToPostgresHll().ToBytes()).Should().Be("128B7F8895A3F5AF28CAFE");

        // The hash of the empty string is 0, which has no rank.
        PostgresHll blank = new[] { "" }.ToPostgresHll(new() { ExplicitThreshold = 0 });
        Convert.ToHexString(blank.ToBytes()).Should().Be("138B40");
        blank.Estimate.Holds(1).Should().BeTrue();
    }

    [Fact]
    public void It_is_exact_up_to_the_threshold_and_the_width_of_an_integer_matters()
    {
        PostgresHll sketch = Enumerable.Range(0, 159).ToPostgresHll();
        sketch.Add(7L);
        sketch.Estimate.Should().Be(Estimate.Exact(160));
        sketch.Add("");
        sketch.Estimate.IsExact.Should().BeFalse();
    }

    [Fact]
    public void A_stored_hash_of_any_value_is_kept()
    {
        byte[] bytes = Convert.FromHexString("128B7F" + "8000000000000000" + "FFFFFFFFFFFFFFFF" + "0000000000000000" + "7FFFFFFFFFFFFFFF");
        PostgresHll.FromBytes(bytes).Clone().ToBytes().Should().Equal(bytes);
    }

    [Fact]
    public void Other_parameters_and_seeds_are_refused_and_change_nothing()
    {
        PostgresHll sketch = new[] { 1 }.ToPostgresHll();
        Refuses(new() { Log2m = 12 }, "*hll(11, 5, -1, 1)*hll(12, 5, -1, 1)*same Options*");
        Refuses(new() { RegisterWidth = 6 }, "*hll(11, 6, -1, 1)*");
        Refuses(new() { ExplicitThreshold = 128 }, "*hll(11, 5, 128, 1)*");
        Refuses(new() { Sparse = false }, "*hll(11, 5, -1, 0)*");
        Refuses(new() { Seed = 7 }, "*same Seed*");
        sketch.Estimate.Should().Be(Estimate.Exact(1));

        void Refuses(PostgresHllOptions options, string message) =>
            sketch.Invoking(s => s.Merge(new[] { 2 }.ToPostgresHll(options))).Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Fact]
    public void A_seed_is_not_lost_in_JSON() =>
        new PostgresHll(new() { Seed = 7 }).Invoking(sketch => JsonSerializer.Serialize(sketch))
            .Should().Throw<NotSupportedException>().WithMessage("*pass the seed to FromBytes*");

    [Fact]
    public void Bad_options_and_key_types_are_refused_at_the_call()
    {
        Func<PostgresHllOptions>[] options =
        [
            () => new() { Log2m = 3 }, () => new() { Log2m = 18 }, () => new() { RegisterWidth = 0 }, () => new() { RegisterWidth = 8 },
            () => new() { ExplicitThreshold = -2 }, () => new() { ExplicitThreshold = 160 }, () => new() { ExplicitThreshold = 16_384 },
        ];
        options.Should().AllSatisfy(make => make.Should().Throw<ArgumentOutOfRangeException>());

        Action[] calls =
            [Call<byte>, Call<uint>, Call<char>, Call<decimal>, Call<DayOfWeek>, Call<DateTime?>, Call<(int, int)>, Call<object>];
        calls.Should().AllSatisfy(call => call.Should().Throw<NotSupportedException>().WithMessage("*Select the string*"));

        static void Call<T>() => Array.Empty<T>().ToPostgresHll();
    }

    [Theory]
    [InlineData("", "truncated")]
    [InlineData("118B", "truncated")]
    [InlineData("108B7F", "undefined")]
    [InlineData("218B7F", "first byte is 33")]
    [InlineData("11837F", "Log2m")]
    [InlineData("149F7F", "Log2m")]
    [InlineData("11EB7F", "RegisterWidth")]
    [InlineData("118B4F", "ExplicitThreshold")]
    [InlineData("118BFF", "ExplicitThreshold")]
    [InlineData("118B7F00", "more bytes follow")]
    [InlineData("128B7F00", "truncated")]
    [InlineData("12D14000000000000000010000000000000001", "rising order")]
    [InlineData("138B7F002100", "truncated")]
    [InlineData("13D17F000101000081", "rising order")]
    [InlineData("13D17F000030", "no hash gives")]
    [InlineData("14D17F00", "truncated")]
    [InlineData("14047F000000", "more bytes follow")]
    public void Bad_bytes_are_refused_with_their_cause(string hex, string cause) =>
        Forged.ShouldRefuse(() => PostgresHll.FromBytes(Convert.FromHexString(hex)), cause);
}
