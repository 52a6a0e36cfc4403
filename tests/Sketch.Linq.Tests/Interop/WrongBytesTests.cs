using Sketch.Linq.Interop;
using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Interop;

/// <summary>Intact bytes in the wrong place are not called damaged.</summary>
public class WrongBytesTests
{
    [Fact]
    public void Garnets_value_is_named() =>
        ShouldExplain(() => RedisHyperLogLog.FromBytes([0, 0, 0, 0, .. "LLYH"u8, .. new byte[200]]), "Garnet*can't be exchanged*PFADD");

    [Fact]
    public void A_Theta_sketch_of_seed_zero_says_what_to_do()
    {
        byte[] bytes = "ab".ToSetSketch().ToTheta();
        ShouldExplain(() => SetSketch<char>.FromTheta(bytes, new() { Seed = 7 }), "default seed*Leave Seed unset");

        BitConverter.TryWriteBytes(bytes.AsSpan(6), (ushort)Murmur3.Hash(0, seed: 0));
        ShouldExplain(() => SetSketch<char>.FromTheta(bytes), "the seed 0*9001*Build it again");
    }

    [Fact]
    public void Each_loader_names_the_right_one()
    {
        int[] keys = [1, 2, 3];
        (string Name, byte[] Bytes, Action<byte[]> Load)[] formats =
        [
            ("RedisHyperLogLog.FromBytes", keys.ToRedisHyperLogLog().ToBytes(), bytes => RedisHyperLogLog.FromBytes(bytes)),
            ("DataSketchesHll.FromBytes", keys.ToDataSketchesHll().ToBytes(), bytes => DataSketchesHll.FromBytes(bytes)),
            ("PostgresHll.FromBytes", keys.ToPostgresHll().ToBytes(), bytes => PostgresHll.FromBytes(bytes)),
            ("FromTheta", keys.ToSetSketch().ToTheta(), bytes => SetSketch<int>.FromTheta(bytes)),
        ];
        foreach ((string name, _, Action<byte[]> load) in formats)
        {
            formats.Where(other => other.Name != name).Should().AllSatisfy(other => ShouldExplain(() => load(other.Bytes), other.Name));
            ShouldExplain(() => load(keys.ToDistinctSketch().ToBytes()), "this library's own format");
        }

        ShouldExplain(() => PostgresHll.FromBytes(@"\x118b7f"u8), "hll_send");
    }

    private static void ShouldExplain(Action load, string cause)
    {
        Forged.ShouldRefuse(load, cause);
        Assert.Throws<InvalidDataException>(load).Message.Should().NotContain("intact");
    }
}
