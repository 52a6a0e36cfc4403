using Sketch.Linq.Tests.Storage;

namespace Sketch.Linq.Tests.Interop;

public class DataSketchesHllTests
{
    // Sixteen registers, of which two overflow HLL_4's half-bytes above a base of 2.
    private static readonly byte[] Registers = [2, 3, 16, 17, 63, 2, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14];

    /// <summary>One of each stage, width and form.</summary>
    internal static byte[][] Samples =>
    [
        .. ((int[])[0, 3, 20, 5_000]).Select(count => Streams.Sequential(count).ToDataSketchesHll(8).ToBytes()),
        .. Widths(), Updatable(Of(3), entriesAt: 8), Updatable(Of(20), entriesAt: 12),
    ];

    [Fact]
    public void Known_keys_give_the_librarys_bytes()
    {
        Convert.ToHexString(new DataSketchesHll().ToBytes()).Should().Be("0201070C030C0000");
        Convert.ToHexString(new[] { 0 }.ToDataSketchesHll().ToBytes()).Should().Be("0201070C03080100CBD7C204");
        Convert.ToHexString(new[] { "key-0" }.ToDataSketchesHll().ToBytes()).Should().Be("0201070C0308010062E76A09");
    }

    [Fact]
    public void Keys_agree_by_value_and_null_and_empty_ones_are_skipped()
    {
        new[] { null, "" }.ToDataSketchesHll().Estimate.Should().Be(Estimate.Exact(0));
        new int?[] { null, -1 }.ToDataSketchesHll().ToBytes().Should().Equal(new[] { -1L }.ToDataSketchesHll().ToBytes());
        new[] { -0f, 1.5f }.ToDataSketchesHll().ToBytes().Should().Equal(new double?[] { 0, 1.5 }.ToDataSketchesHll().ToBytes());
        new[] { "é" }.ToDataSketchesHll().ToBytes().Should().Equal(new byte[][] { [0xC3, 0xA9], [] }.ToDataSketchesHll().ToBytes());
    }

    [Fact]
    public void Every_width_and_form_loads_the_same()
    {
        Widths().Select(Again).Should().AllSatisfy(bytes => bytes.Should().Equal(Again(Widths()[0])));
        Again(Widths()[0])[40..].Should().Equal(Widths()[0][40..]);
        Again(Updatable(Of(3), entriesAt: 8)).Should().Equal(Of(3));
        Again(Updatable(Of(20), entriesAt: 12)).Should().Equal(Of(20));
        Again(With(Updatable(Of(20), entriesAt: 12), 4, 0)).Should().Equal(Of(20));
        Again([.. Of(20), 0, 0, 0]).Should().Equal(Of(20));

        static byte[] Again(byte[] bytes) => DataSketchesHll.FromBytes(bytes).ToBytes();
    }

    [Theory]
    [InlineData(100_000, 100_000, 10)]
    [InlineData(200, 100_000, 10)]
    [InlineData(100_000, 90, 12)]
    [InlineData(200, 0, 12)]
    public void Only_registers_fold_a_finer_sketch(int fineKeys, int coarseKeys, int lgK)
    {
        DataSketchesHll union = Enumerable.Range(0, fineKeys).ToDataSketchesHll(12);
        union.Merge(Enumerable.Range(fineKeys, coarseKeys).ToDataSketchesHll(10));
        union.Merge(DataSketchesHll.FromBytes(InRegisters(width: 2, 0, new byte[16])));
        union.Merge(Enumerable.Range(-5_000, 5_000).ToDataSketchesHll(14));
        union.ToBytes().Should().Equal(Enumerable.Range(-5_000, 5_000 + fineKeys + coarseKeys).ToDataSketchesHll(lgK).ToBytes());
    }

    [Fact]
    public void Bad_sizes_and_key_types_are_refused_at_the_call()
    {
        Assert.Throws<ArgumentOutOfRangeException>("lgK", () => new DataSketchesHll(3));
        Assert.Throws<ArgumentOutOfRangeException>("lgK", () => new[] { 1 }.ToDataSketchesHll(22));
        Action[] calls = [Call<bool>, Call<char>, Call<Guid>, Call<decimal>, Call<DayOfWeek>, Call<Int128>, Call<(int, int)>, Call<object>];
        calls.Should().AllSatisfy(call => call.Should().Throw<NotSupportedException>().WithMessage("*Select the string*"));

        static void Call<T>() => Array.Empty<T>().ToDataSketchesHll();
    }

    [Fact]
    public void Bad_bytes_are_refused_with_their_cause()
    {
        (byte[] list, byte[] set, byte[] four, byte[] eight) = (Of(3), Of(20), Widths()[0], Widths()[^1]);
        Refuses(With(list, 0, 3), "length of its header");
        Refuses(With(list, 1, 2), "version 2");
        Refuses(With(list, 3, 22), "lgK is not");
        Refuses(With(list, 5, 12), "marked as empty");
        Refuses(With(list, 7, 3), "stage");
        Refuses(With(list, 7, 12), "width");
        Refuses(With(list, 11, 1), "no rank");
        Refuses([.. list[..^4], .. list[8..12]], "repeated");
        Refuses([.. list, 1], "more bytes follow");
        Refuses(With(set, 3, 7), "lgK of 8");
        Refuses(With(Of(30), 3, 8), "more coupons");
        Refuses(With(set, 11, 0xFF), "truncated");
        Refuses(With(Updatable(set, 12), 4, 255), "truncated");
        Refuses(With(Updatable(set, 12), 8, 19), "more entries");
        Refuses(With(Updatable(set, 12), 8, 21), "fewer entries");
        Refuses(With(eight, 3, 21), "truncated");
        Refuses(With(eight, 15, 0xBF), "running estimate");
        Refuses(With(eight, 36, 1), "only HLL_4");
        Refuses(With(eight, 40, 64), "no hash gives");
        Refuses(With(four, 40, 0x0F), "don't match");
        Refuses(With(four, 48, 16), "don't match");
        Refuses(With(four, 6, 3), "don't match");
        foreach (byte[] bytes in Samples)
        {
            Enumerable.Range(0, bytes.Length).Should().AllSatisfy(length => Refuses(bytes[..length], "truncated"));
        }

        static void Refuses(byte[] bytes, string cause) => Forged.ShouldRefuse(() => DataSketchesHll.FromBytes(bytes), cause);
    }

    private static byte[] Of(int count) => Streams.Sequential(count).ToDataSketchesHll().ToBytes();

    private static byte[] With(byte[] bytes, int at, byte value) => [.. bytes[..at], value, .. bytes[(at + 1)..]];

    // Vacant cells come first. A reader has no use for the cells' positions.
    private static byte[] Updatable(byte[] compact, int entriesAt) =>
        [.. With(compact, 5, 0)[..entriesAt], .. new byte[(4 << compact[4]) - (compact.Length - entriesAt)], .. compact[entriesAt..]];

    private static byte[][] Widths()
    {
        byte[] four = InRegisters(
            width: 0, overflows: 2, [0x10, 0xFE, 0x0F, 0x43, 0x65, 0x87, 0xA9, 0xCB, 3, 0, 0, 17 << 2, 4, 0, 0, 63 << 2]);
        UInt128 six = Registers.Select((value, i) => (UInt128)value << (6 * i)).Aggregate((a, b) => a | b);
        return
        [
            four,
            Updatable(four, entriesAt: 48),
            InRegisters(width: 1, 0, [.. Enumerable.Range(0, 13).Select(i => (byte)(six >> (8 * i)))]),
            InRegisters(width: 2, 0, Registers),
        ];
    }

    // The base is 2, which only HLL_4 may add.
    private static byte[] InRegisters(int width, byte overflows, byte[] packed) =>
        [10, 1, 7, 4, 2, 8, 2, (byte)(2 | (width << 2)), .. new byte[28], overflows, 0, 0, 0, .. packed];
}
