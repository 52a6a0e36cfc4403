using System.Numerics;
using Sketch.Linq.Interop;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Interop;

public class RedisHyperLogLogTests
{
    [Fact]
    public void A_hundred_thousand_integers_give_the_count_of_Redis_7() =>
        Enumerable.Range(0, 100_000).ToRedisHyperLogLog().Estimate.Value.Should().Be(99_565);

    [Theory]
    [InlineData(35, 3_000)]
    [InlineData(120, 1_000)]
    [InlineData(60_000, 100)]
    public void Bounds_hold(int count, int trials) =>
        Trials.Run(trials, trial => Streams.Sequential(count, first: (long)trial * count).ToRedisHyperLogLog().Estimate)
            .Count(estimate => !estimate.Holds(count)).Should().BeLessThanOrEqualTo(Trials.MostMisses(trials, 0.01));

    [Fact]
    public void Null_is_a_key_of_its_own_and_nothing_is_an_exact_zero()
    {
        new[] { null, "", "null", null }.ToRedisHyperLogLog().Estimate.Value.Should().Be(3);
        new RedisHyperLogLog().Estimate.Should().Be(Estimate.Exact(0));
    }

    [Fact]
    public void Types_that_clients_send_differently_are_refused_at_the_call()
    {
        Action[] calls = [Call<double>, Call<bool>, Call<char>, Call<Guid>, Call<DayOfWeek>,
            Call<DateTime?>, Call<BigInteger>, Call<(int, int)>, Call<object>];
        calls.Should().AllSatisfy(call => call.Should().Throw<NotSupportedException>().WithMessage("*Select the string*"));

        static void Call<T>() => Array.Empty<T>().ToRedisHyperLogLog();
    }

    [Theory]
    [InlineData(33, 1)]
    [InlineData(RedisFormat.Top, RedisFormat.Count)]
    public void Large_registers_are_written_dense_and_give_a_finite_estimate(byte value, int count)
    {
        byte[] registers = new byte[RedisFormat.Count];
        registers.AsSpan(0, count).Fill(value);
        byte[] bytes = RedisFormat.Write(registers);
        bytes.Should().HaveCount(12_304);
        RedisHyperLogLog.FromBytes(bytes).Estimate.Value.Should().BeInRange(1, ulong.MaxValue);
    }

    [Fact]
    public void Bad_bytes_are_refused_with_their_cause()
    {
        byte[] sparse = Enumerable.Range(0, 20).ToRedisHyperLogLog().ToBytes();
        byte[] dense = Enumerable.Range(0, 20_000).ToRedisHyperLogLog().ToBytes();
        Refuses("ab".ToDistinctSketch().ToBytes(), "HYLL");
        Refuses([.. sparse[..4], 2, .. sparse[5..]], "encoding");
        Refuses([.. sparse[..16], 0, 0x7F, 0xFF], "more than 16,384");
        Refuses([.. sparse, 0], "more bytes follow");
        Refuses([.. dense[..^1], 52 << 2], "no hash gives");
        Refuses(dense[..^1], "truncated");
        Enumerable.Range(0, sparse.Length).Should().AllSatisfy(length => Refuses(sparse[..length], "truncated"));

        static void Refuses(byte[] bytes, string cause) => Forged.ShouldRefuse(() => RedisHyperLogLog.FromBytes(bytes), cause);
    }
}
