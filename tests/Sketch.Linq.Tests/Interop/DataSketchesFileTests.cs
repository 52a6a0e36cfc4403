using System.Globalization;
using System.Text.RegularExpressions;

namespace Sketch.Linq.Tests.Interop;

/// <summary>Files that DataSketches for Java and for C++ wrote. A manifest, or else a file's name, says from which keys.</summary>
public partial class DataSketchesFileTests
{
    [RealDataFact]
    public void Every_file_loads_as_the_sketch_of_its_keys_with_about_the_librarys_estimate()
    {
        foreach ((string name, byte[] bytes, DataSketchesHll ours, double? composite) in Files())
        {
            DataSketchesHll theirs = DataSketchesHll.FromBytes(bytes);
            theirs.LgK.Should().Be(bytes[3], name);
            theirs.ToBytes().SequenceEqual(ours.ToBytes()).Should().BeTrue(name);
            if (composite is double expected)
            {
                // From the same registers, two estimators differ by less than a standard error.
                double tolerance = HasRegisters(bytes) ? 1.04 / Math.Sqrt(1 << theirs.LgK) : 1e-9;
                theirs.Estimate.Value.Should().BeApproximately(expected, expected * tolerance, name);
            }
        }
    }

    [RealDataFact]
    public void We_write_what_the_library_does_but_for_the_order_of_entries_and_the_running_estimate()
    {
        var files = Files().Where(file => file.Bytes[7] >> 2 == 0 && (file.Bytes[5] & 8) != 0).ToList();
        files.Should().HaveCountGreaterThan(15, "so many are compact HLL_4");
        foreach ((string name, byte[] bytes, DataSketchesHll ours, _) in files)
        {
            Convert.ToHexString(Canonical(ours.ToBytes())).Should().Be(Convert.ToHexString(Canonical(bytes)), name);
        }

        static byte[] Canonical(byte[] bytes)
        {
            int entriesAt = (4 * bytes[0]) + (HasRegisters(bytes) ? 1 << (bytes[3] - 1) : 0);
            byte[] head = HasRegisters(bytes)
                ? [.. bytes[..5], (byte)(bytes[5] | 16), .. bytes[6..8], .. bytes[16..entriesAt]]
                : bytes[..entriesAt];
            return [.. head, .. bytes[entriesAt..].Chunk(4).OrderBy(Convert.ToHexString).SelectMany(entry => entry)];
        }
    }

    private static bool HasRegisters(byte[] bytes) => (bytes[7] & 3) == 2;

    private static IEnumerable<(string Name, byte[] Bytes, DataSketchesHll Ours, double? Composite)> Files()
    {
        var rows = File.ReadLines(RealData.PathOf("hll/manifest.tsv")).Skip(1).Select(line => line.Split('\t')).ToDictionary(row => row[0]);
        string[] names = [.. Directory.GetFiles(RealData.PathOf("hll"), "*.sk").Select(path => Path.GetFileName(path))];
        names.Should().Contain(rows.Keys);
        foreach (string name in names)
        {
            string[] row = rows.GetValueOrDefault(name, []);
            var ours = new DataSketchesHll(row is [] ? 12 : Number(row[2]));
            foreach (string part in row is [] ? [$"long i, 0<=i<{name.Split('_')[1][1..]}"] : row[6].Split(" UNION "))
            {
                ours.Merge(SketchOf(Keys().Match(part).Groups, ours.LgK));
            }

            yield return (name, File.ReadAllBytes(RealData.PathOf($"hll/{name}")), ours,
                row is [] ? null : double.Parse(row[12], CultureInfo.InvariantCulture));
        }
    }

    private static DataSketchesHll SketchOf(GroupCollection keys, int lgK)
    {
        IEnumerable<int> range = Enumerable.Range(Number(keys["from"].Value), Number(keys["to"].Value) - Number(keys["from"].Value));
        lgK = keys["lgK"].Success ? Number(keys["lgK"].Value) : lgK;
        return keys["type"].Value switch
        {
            "long" => range.ToDataSketchesHll(lgK),
            "double" => range.ToDataSketchesHll(i => i * 0.5, lgK),
            _ => range.ToDataSketchesHll(i => $"{keys["prefix"]}{i}", lgK),
        };
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex("""^(?<type>\w+) ("(?<prefix>.*)")?.*, (?<from>-?\d+)<=i<(?<to>\d+)( \(lgK (?<lgK>\d+)\))?$""")]
    private static partial Regex Keys();
}
