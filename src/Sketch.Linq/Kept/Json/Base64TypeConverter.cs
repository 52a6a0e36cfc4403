using System.ComponentModel;
using System.Globalization;

namespace Sketch.Linq.Kept;

/// <summary>
/// Turns a sketch into the same Base64 as in JSON, and back. Serializers that know nothing of this library, such as Newtonsoft.Json,
/// look for a type converter. Without one they would write the estimate alone and read back an empty sketch.
/// </summary>
internal sealed class Base64TypeConverter(Type type) : TypeConverter
{
    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

    public override object? ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        value is string text
            ? SketchJsonConverter.LoaderOf(type)(Convert.FromBase64String(text))
            : base.ConvertFrom(context, culture, value);

    public override object? ConvertTo(ITypeDescriptorContext? context, CultureInfo? culture, object? value, Type destinationType) =>
        value is IJsonSketch sketch && destinationType == typeof(string)
            ? Convert.ToBase64String(sketch.ToBytes())
            : base.ConvertTo(context, culture, value, destinationType);
}
