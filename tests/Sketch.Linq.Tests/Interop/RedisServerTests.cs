using Sketch.Linq.Interop;
using StackExchange.Redis;

namespace Sketch.Linq.Tests.Interop;

public sealed class RedisServerTests : IDisposable
{
    private readonly RedisServer _server = new();
    private readonly ConnectionMultiplexer _connection;
    private readonly IDatabase _redis;

    public RedisServerTests()
    {
        _connection = ConnectionMultiplexer.Connect($"{_server.Endpoint},syncTimeout=60000,connectTimeout=60000");
        _redis = _connection.GetDatabase();
    }

    public void Dispose()
    {
        _connection.Dispose();
        _server.Dispose();
    }

    [RedisFact]
    public void Our_registers_and_count_equal_those_of_PFADD_and_PFCOUNT()
    {
        foreach (int count in (int[])[0, 1, 2, 50, 1_000, 2_000, 30_000, 200_000])
        {
            long[] keys = Streams.Random(count, seed: count);
            _redis.HyperLogLogAdd($"n{count}", [.. keys.Select(key => (RedisValue)key)]);
            ShouldMatch($"n{count}", keys.ToRedisHyperLogLog());
        }
    }

    [RedisFact]
    public void Keys_of_each_type_are_what_the_client_sends()
    {
        string[] texts = [.. Enumerable.Range(0, 70).Select(length => new string('x', length)), "é", "日本語", "😀", new('y', 5_000)];
        byte[][] buffers = [[0], [0xFF, 0xFE], [.. Enumerable.Repeat((byte)0x80, 23)]];
        _redis.HyperLogLogAdd("mixed", [.. texts.Select(t => (RedisValue)t), .. buffers.Select(b => (RedisValue)b),
            long.MinValue, ulong.MaxValue, -7, 9]);

        RedisHyperLogLog ours = texts.ToRedisHyperLogLog();
        ours.AddRange(buffers);
        ours.Add(long.MinValue);
        ours.Add(ulong.MaxValue);
        ours.Add((sbyte)-7);
        ours.Add<int?>(9);
        ShouldMatch("mixed", ours);
    }

    [RedisFact]
    public void PFMERGE_and_PFADD_take_our_bytes_sparse_and_dense()
    {
        foreach ((int count, int encoding) in ((int, int)[])[(0, 1), (300, 1), (1_500, 1), (50_000, 0)])
        {
            byte[] bytes = Enumerable.Range(0, count).ToRedisHyperLogLog().ToBytes();
            ((int)bytes[4]).Should().Be(encoding);
            _redis.StringSet($"ours{count}", bytes);
            ShouldMatch($"ours{count}", RedisHyperLogLog.FromBytes(bytes));

            _redis.HyperLogLogAdd($"total{count}", [.. Enumerable.Range(-100, 100).Select(key => (RedisValue)key)]);
            _redis.HyperLogLogMerge($"total{count}", [$"ours{count}"]);
            _redis.HyperLogLogAdd($"ours{count}", [.. Enumerable.Range(-100, 100).Select(key => (RedisValue)key)]);
            ShouldMatch($"total{count}", Enumerable.Range(-100, count + 100).ToRedisHyperLogLog());
            ShouldMatch($"ours{count}", Enumerable.Range(-100, count + 100).ToRedisHyperLogLog());
        }
    }

    [RedisFact]
    public void Counts_agree_on_registers_that_only_vast_streams_give()
    {
        var random = new Random(1);
        foreach ((int least, int most) in ((int, int)[])[(20, 33), (30, 40), (0, 51), (45, 51)])
        {
            byte[] bytes =
                RedisFormat.Write([.. Enumerable.Range(0, RedisFormat.Count).Select(_ => (byte)random.Next(least, most + 1))]);
            _redis.StringSet("vast", bytes);
            double count = _redis.HyperLogLogLength("vast");

            // Past 2^53, a count's last digits are those of the rounding.
            RedisHyperLogLog.FromBytes(bytes).Estimate.Value.Should().BeApproximately(count, Math.Floor(count * 1e-15));
        }
    }

    private void ShouldMatch(string key, RedisHyperLogLog ours)
    {
        RedisHyperLogLog theirs = RedisHyperLogLog.FromBytes((byte[])_redis.StringGet(key)!);
        theirs.ToBytes().SequenceEqual(ours.ToBytes()).Should().BeTrue("the registers of {0} should be equal", key);
        ours.Estimate.Value.Should().Be(_redis.HyperLogLogLength(key));
    }
}
