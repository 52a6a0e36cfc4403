using System.IO.Compression;
using System.Text;

namespace Examples.Tests;

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("sketch-examples-");

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public string Write(string text, string name = "input") => Write(Encoding.UTF8.GetBytes(text), name);

    public string Write(byte[] bytes, string name = "input")
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
